//! Headless Chromium, driven over its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only turns a hung browser into a failure.
const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: &str = "--headless --remote-debugging-pipe --window-size=1300,1000 --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync";
/// The pages are files. With any resolver, Chromium would probe the route to a public address.
const NO_RESOLVER: &str = "--host-resolver-rules=MAP * ^NOTFOUND";
/// Chromium reads commands from descriptor 3 and answers on 4, which only a shell can set up safely.
const LAUNCH: &str = r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;

/// A browser that shows one page. Any console message, exception or request fails the test.
pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    folder: TempDir,
}

impl Browser {
    /// `None` where there is no browser to test with.
    pub fn open(page: &[u8]) -> Option<Self> {
        let mut browser = Self::launch(find_chromium()?);
        let file = browser.folder.path().join("page.html");
        fs::write(&file, page).unwrap();
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached =
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.session = Some(attached["sessionId"].take());
        for domain in ["Runtime", "Log", "Network", "Page"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Page.navigate", json!({"url": format!("file://{}", file.display())}));
        while browser.eval("location.protocol + document.readyState") != "file:complete" {}
        browser.settle();
        Some(browser)
    }

    fn launch(chromium: PathBuf) -> Self {
        let folder = TempDir::new().unwrap();
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH])
            .arg(chromium)
            .args(FLAGS.split_whitespace())
            .arg(NO_RESOLVER)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let answers = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        thread::spawn(move || {
            answers.map_while(|text| serde_json::from_slice(&text).ok()).try_for_each(|it| sender.send(it))
        });
        Self { process, messages, session: None, calls: 0, folder }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.process.stdin.as_ref().unwrap().write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium should answer");
            assert!(!is_complaint(&message), "{message:#}");
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    /// The value of a JavaScript expression, awaited if it is a promise.
    pub fn eval(&mut self, expression: &str) -> Value {
        let params = json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        self.call("Runtime.evaluate", params)["result"]["value"].take()
    }

    /// Makes the window a phone's, so many pixels wide.
    pub fn narrow_to(&mut self, width: u32) {
        let metrics = json!({"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.settle();
    }

    /// Waits for the page to handle its events and draw.
    fn settle(&mut self) {
        for _ in 0..3 {
            self.eval("new Promise(requestAnimationFrame)");
        }
    }

    /// The text of each element that `selector` matches.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let texts =
            self.eval(&format!("[...document.querySelectorAll({selector:?})].map(it => it.textContent)"));
        serde_json::from_value(texts).unwrap()
    }

    /// The text of all that `selector` matches.
    pub fn text(&mut self, selector: &str) -> String {
        self.texts(selector).join(" ")
    }

    pub fn click(&mut self, selector: &str) {
        self.click_beside(selector, [0.0, 0.0]);
    }

    /// Clicks with the mouse, so many pixels right of and below an element's middle.
    pub fn click_beside(&mut self, selector: &str, [right, down]: [f64; 2]) {
        let element = format!("document.querySelector({selector:?})");
        self.eval(&format!("{element}.scrollIntoView({{block: 'center'}})"));
        let frame = self.eval(&format!("{element}.getBoundingClientRect().toJSON()"));
        let middle =
            |start: &str, size: &str| frame[start].as_f64().unwrap() + frame[size].as_f64().unwrap() / 2.0;
        let (x, y) = (middle("x", "width") + right, middle("y", "height") + down);
        for kind in ["mouseMoved", "mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
        self.settle();
    }

    pub fn focus(&mut self, selector: &str) {
        self.eval(&format!("document.querySelector({selector:?}).focus()"));
    }

    /// Presses a key, named as in `KeyboardEvent.key`.
    pub fn press(&mut self, key: &str) {
        let text = if key == "Enter" { "\r" } else { "" };
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key, "text": text}));
        self.call("Input.dispatchKeyEvent", json!({"type": "keyUp", "key": key}));
        self.settle();
    }

    /// Types over what a field holds.
    pub fn type_into(&mut self, selector: &str, text: &str) {
        self.focus(selector);
        self.eval("document.activeElement.select()");
        self.call("Input.insertText", json!({"text": text}));
    }

    /// How many of the map's pixels have exactly the colour of a CSS variable.
    pub fn map_pixels(&mut self, colour: &str) -> u64 {
        self.eval(&format!("({})({colour:?})", include_str!("map-pixels.js"))).as_u64().unwrap()
    }
}

impl Drop for Browser {
    /// Chromium exits, with all its processes, when its pipe closes.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        if thread::panicking() {
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}

fn is_complaint(message: &Value) -> bool {
    match message["method"].as_str() {
        Some("Runtime.consoleAPICalled" | "Runtime.exceptionThrown" | "Log.entryAdded") => true,
        Some("Network.requestWillBeSent") => message["params"]["type"] != "Document",
        _ => message.get("error").is_some() || message["result"].get("exceptionDetails").is_some(),
    }
}

fn find_chromium() -> Option<PathBuf> {
    let on_path = || {
        let folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH")?).collect();
        let names = ["chromium", "chromium-browser", "google-chrome"];
        names
            .iter()
            .flat_map(|name| folders.iter().map(move |folder| folder.join(name)))
            .find(|it| it.is_file())
    };
    let found = env::var_os("CHROMIUM").map(PathBuf::from).or_else(on_path);
    if found.is_none() {
        let advice = "no Chromium: install it, or set CHROMIUM to its path";
        assert!(env::var_os("CI").is_none(), "{advice}");
        // Not `eprintln!`, which the test harness hides.
        writeln!(std::io::stderr(), "skipped: {advice}").ok();
    }
    found
}
