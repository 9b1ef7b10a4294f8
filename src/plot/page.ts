import { saveHash, saveSource } from "../../build/save-source.js";
import { type Content, Html, html } from "./html.js";
import { STYLES } from "./styles.js";

const POLICY = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src '${saveHash}'`;

/** A whole HTML document, which loads nothing. Its policy lets only the save buttons' script run. */
export function reportPage(title: string, subtitle: string, ...content: Content[]): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <title>${title}</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${STYLES}</style>`)}
      </head>
      <body>
        <main class="report">
          <header>
            <p class="kicker">ionwave · ${subtitle}</p>
            <h1>${title}</h1>
          </header>
          ${content}
        </main>
        ${new Html(`<script>${saveSource}</script>`)}
      </body>
    </html>`.markup;
}
