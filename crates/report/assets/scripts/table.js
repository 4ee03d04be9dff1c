// A sortable table that shows one page of rows at a time, so that its size costs nothing.

const PAGE_ROWS = 10;
/** On a phone, a table with more columns shows each row as a block of labelled figures. */
const NARROW_COLUMNS = 2;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * A column has a `title`, a `value(row)` to sort by, and optionally `show(value, row)` and `isText`.
 * With `onChoose`, each row's first cell is a button.
 */
class Table {
  #rows = [];
  #page = 0;
  #body = html("tbody", { onkeydown: (event) => this.#moveFocus(event) });
  #range = html("span", { class: "muted", role: "status" });
  #previous = html("button", { onclick: () => this.#turnTo(this.#page - 1) }, "Previous");
  #next = html("button", { onclick: () => this.#turnTo(this.#page + 1) }, "Next");
  #pager = html("div", { class: "pager" }, this.#range, this.#previous, this.#next);

  constructor({ label, columns, sortBy = null, onChoose = null }) {
    Object.assign(this, { columns, sortBy, onChoose, descending: true });
    this.headers = columns.map((column) =>
      html(
        "th",
        { scope: "col", class: column.isText && "text" },
        html("button", { onclick: () => this.#sortBy(column) }, column.title),
      ),
    );
    const table = html(
      "table",
      { "aria-label": label, class: columns.length > NARROW_COLUMNS && "stacking" },
      html("thead", {}, html("tr", {}, this.headers)),
      this.#body,
    );
    this.element = html("div", {}, html("div", { class: "scroller" }, table), this.#pager);
  }

  show(rows, whenEmpty = "Nothing to show.") {
    this.#rows = [...rows];
    this.whenEmpty = whenEmpty;
    this.#sort();
  }

  #sortBy(column) {
    this.descending = column === this.sortBy ? !this.descending : !column.isText;
    this.sortBy = column;
    this.#sort();
  }

  /** Missing values go last in either direction. */
  #sort() {
    const column = this.sortBy;
    if (column) {
      const sign = this.descending ? -1 : 1;
      const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));
      this.#rows = this.#rows
        .map((row) => [column.value(row), row])
        .sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : sign * compare(a, b)))
        .map(([, row]) => row);
    }
    const direction = this.descending ? "descending" : "ascending";
    this.headers.forEach((header, at) => (header.ariaSort = this.columns[at] === column ? direction : null));
    this.#turnTo(0);
  }

  #turnTo(page) {
    const count = this.#rows.length;
    const lastPage = Math.max(Math.ceil(count / PAGE_ROWS) - 1, 0);
    this.#page = clamp(page, 0, lastPage);
    const first = this.#page * PAGE_ROWS;
    const rows = this.#rows.slice(first, first + PAGE_ROWS);
    const empty = html(
      "tr",
      {},
      html("td", { class: "empty", colspan: this.columns.length }, this.whenEmpty),
    );
    fill(this.#body, count ? rows.map((row) => this.#row(row)) : empty);
    fill(
      this.#range,
      `${formatNumber(first + 1)}–${formatNumber(first + rows.length)} of ${formatNumber(count)}`,
    );
    // Not `disabled`, which would drop the keyboard's focus on the last page.
    this.#previous.ariaDisabled = this.#page === 0;
    this.#next.ariaDisabled = this.#page === lastPage;
    this.#pager.hidden = lastPage === 0;
  }

  #row(row) {
    const cells = this.columns.map(({ title, value, show = (it) => it, isText }, at) => {
      const content = show(value(row), row);
      const isButton = at === 0 && this.onChoose;
      return html(
        "td",
        { class: isText && "text", "data-title": title },
        isButton ? html("button", { class: "link" }, content) : content,
      );
    });
    return html("tr", this.onChoose ? { class: "choosable", onclick: () => this.onChoose(row) } : {}, cells);
  }

  #moveFocus(event) {
    const row = event.target.closest("tr");
    const target = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
    if (!target) return;
    event.preventDefault();
    target.querySelector("button").focus();
  }
}
