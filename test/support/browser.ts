import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { findChromium } from "./tools.ts";

interface OpenPage {
  readonly page: Page;
  /** The messages of exceptions that the page did not catch. */
  readonly errors: readonly string[];
}

/** A blank page in headless Chromium, closed when the test ends. Guard the test with `lacks("chromium")`. */
export async function openPage(viewport = { width: 1280, height: 800 }): Promise<OpenPage> {
  const browser = await chromium.launch({
    executablePath: findChromium() ?? "chromium",
    args: ["--disable-gpu", "--disable-quic"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  return { page, errors };
}
