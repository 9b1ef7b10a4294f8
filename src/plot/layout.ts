import { figureOf } from "./figure.js";
import { type Content, Html, html } from "./html.js";

export function section(title: string, ...content: Content[]): Html {
  const { markup, figures } = html`<section>
    <h2>${title}</h2>
    ${content}
  </section>`;
  return new Html(
    markup,
    figures.map((each) => ({ section: title, ...each })),
  );
}

export function paragraph(...content: Content[]): Html {
  return html`<p>${content}</p>`;
}

/** Figures side by side, as many in a row as fit. */
export function figureGrid(...figures: Content[]): Html {
  return html`<div class="figures">${figures}</div>`;
}

/** A figure of fixed size, with no data to save. */
export function figure(title: string, ...content: Content[]): Html {
  return figureOf({ title, axes: [], draw: () => content });
}

/** Content that stays folded until it is asked for. */
export function folded(summary: string, ...content: Content[]): Html {
  return html`<details>
    <summary>${summary}</summary>
    ${content}
  </details>`;
}

export function notice(level: "good" | "fair" | "poor", heading: string, text: Content): Html {
  return html`<p class="notice ${level}"><strong>${heading}</strong> ${text}</p>`;
}

/** A row of labelled values. */
export function facts(entries: [label: string, value: Content][]): Html {
  const items = entries.map(
    ([label, value]) =>
      html`<div>
        <dt>${label}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  return html`<dl class="facts">${items}</dl>`;
}

function tableRow([name, ...cells]: Content[]): Html {
  return html`<tr>
    <th scope="row">${name}</th>
    ${cells.map((cell) => html`<td>${cell}</td>`)}
  </tr>`;
}

/** A table whose first column names the rows. It scrolls sideways where it does not fit. */
export function table(header: string[], rows: Content[][]): Html {
  return html`<div class="table" tabindex="0">
    <table>
      <thead>
        <tr>
          ${header.map((name) => html`<th scope="col">${name}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(tableRow)}
      </tbody>
    </table>
  </div>`;
}

export function codeBlock(text: string): Html {
  return html`<pre tabindex="0">${text}</pre>`;
}
