//! The figures that Python writes into JSON although JSON has no words for them.

/// Each as Python writes it, and as JSON can hold it.
const FIGURES: [(&str, &str); 3] = [("NaN", "null"), ("Infinity", "\"inf\""), ("-Infinity", "\"-inf\"")];

/// The text as sound JSON with the same lines, or `None` if it has no such figure.
pub(crate) fn without_python_figures(text: &str) -> Option<String> {
    let (mut sound, mut copied, mut in_string) = (String::new(), 0, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (in_string, byte) {
            (_, b'"') => in_string = !in_string,
            (true, b'\\') => drop(bytes.next()),
            (false, b'N' | b'I' | b'-') if at >= copied => {
                if let Some((figure, json)) = FIGURES.iter().find(|figure| text[at..].starts_with(figure.0)) {
                    sound.extend([&text[copied..at], json]);
                    copied = at + figure.len();
                }
            }
            _ => {}
        }
    }
    (copied > 0).then(|| sound + &text[copied..])
}
