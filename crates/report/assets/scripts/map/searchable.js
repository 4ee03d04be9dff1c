// A long table that can be searched, and switched to its notable rows.

function showSearchable(section, { title, rows, notable, columns, sortBy, onChoose }) {
  const table = new Table({
    label: title,
    columns,
    sortBy: columns.find((it) => it.title === sortBy),
    onChoose,
  });
  const filters = [notable, { label: "All", rows }];
  let filter = notable.rows.length ? notable : filters[1];
  const search = html("input", {
    type: "search",
    placeholder: "Search by name",
    "aria-label": `Search ${title}`,
    oninput: update,
  });
  const switches = filters.map((option) =>
    html(
      "button",
      {
        onclick: () => {
          filter = option;
          update();
        },
      },
      `${option.label} (${formatNumber(option.rows.length)})`,
    ),
  );

  function update() {
    const words = search.value.toLowerCase().replaceAll("->", "→").split(/\s+/).filter(Boolean);
    const found = filter.rows.filter((row) => words.every((word) => row.label.toLowerCase().includes(word)));
    const elsewhere = filter === notable ? " here. Try All" : "";
    table.show(found, words.length ? `Nothing matches${elsewhere}.` : "None.");
    switches.forEach((button, at) => (button.ariaPressed = filters[at] === filter));
  }

  update();
  const toolbar = html(
    "div",
    { class: "toolbar" },
    html("h2", {}, title),
    html("div", { class: "switch" }, switches),
    search,
  );
  fill(section, toolbar, table.element);
}

const column = (title, field, show) => ({ title, value: (row) => row[field], show });
const nameColumn = (title) => ({ title, value: (row) => row.label, isText: true });
