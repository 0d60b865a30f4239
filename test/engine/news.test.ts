import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { News } from "../../server/src/engine/run/news";

beforeEach(() => vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => vi.useRealTimers());

/** `after` lets time pass, brings news, and tells whether a report goes out before the next solve. */
function newsCosting(milliseconds) {
  const report = vi.fn(() => vi.advanceTimersByTime(milliseconds));
  const news = new News(report);
  function after(pause, { isUrgent = false } = {}) {
    report.mockClear();
    vi.advanceTimersByTime(pause);
    news.note();
    news.sendIfDue(isUrgent);
    return report.mock.calls.length > 0;
  }
  return { news, report, after };
}

test("news close behind a report waits, unless a long solve is next", () => {
  const { after } = newsCosting(0);
  expect([after(0), after(5), after(0, { isUrgent: true }), after(50)]).toEqual([true, false, true, true]);
});

test("a dear report is followed by a pause, which an announcement ends", () => {
  const { news, report, after } = newsCosting(100);
  expect([after(0), after(500, { isUrgent: true })]).toEqual([true, false]);
  news.announce();
  expect(report).toHaveBeenCalledOnce();
});

test("news that is held back waits from when it first comes, or until it is released", () => {
  const [kept, released] = [newsCosting(0), newsCosting(0)];
  for (const { news } of [kept, released]) news.holdBack(400);
  expect([kept.after(1000), kept.after(300), kept.after(200)]).toEqual([false, false, true]);
  expect(released.after(0)).toBe(false);
  released.news.release();
  expect(released.after(0)).toBe(true);
});
