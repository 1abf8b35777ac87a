// Numbers, durations and dates are read exactly, come back as they were given, and are never guessed.
import { describe, expect, test } from "@jest/globals";
import { quicklySeeded } from "../../../src/machine/random.js";
import { errorsOf, planned, quote, read, warningsOf } from "./reading.js";

const withDurations = (...durations: string[]) =>
  `task,duration\n${durations.map((duration, task) => `T${task},${quote(duration)}`).join("\n")}`;
const released = (release: string, duration = "1") =>
  `task,duration,release\nA,${duration},${quote(release)}`;

describe("numbers", () => {
  test.each([
    [["2", "3.00"], 1, [2, 3]],
    [["0.25", "1.5"], 4, [1, 6]],
    [["0.333333333333333", "0.666666667"], 3, [1, 2]],
    [["0.30000000000000004", "2.9999999999999996"], 10, [3, 30]],
    [["1.49999999994179", "0.000277777777777778"], 3600, [5400, 1]],
    [["0.333", "1.5E+1"], 1000, [333, 15_000]],
    [["0.1234567"], 10_000_000, [1_234_567]],
    [["1,234", "0,5"], 500, [617, 250]],
    [["1,234", "0.5"], 2, [2468, 1]],
    [["1.234"], 500, [617]],
    [["1:30", "0:20", "2"], 6, [9, 2, 12]],
    [["36:00:30"], 120, [4321]],
    [["90 min", "1h30", "2 days"], 2, [3, 3, 96]],
    [["90 min", "30 min"], 1, [90, 30]],
  ])("%j have %d steps in a unit", (durations, scale, steps) => {
    const { project, timeScale, costScale } = read(withDurations(...durations));
    expect([timeScale, costScale]).toEqual([scale, scale]);
    expect(project.activities.map(({ modes }) => modes[0].duration)).toEqual(steps);
  });

  test("any number of minutes, saved by a spreadsheet as hours, is read as those minutes", () => {
    for (const digits of [10, 15, 17]) {
      const minutes = Array.from({ length: 600 }, (_, minute) => minute);
      const { project } = read(withDurations(...minutes.map((minute) => (minute / 60).toPrecision(digits))));
      expect(project.activities.map(({ modes }) => modes[0].duration)).toEqual(minutes);
    }
  });

  test("sums and costs have no dust", () => {
    const [, task] = planned("task,duration,due,late cost\nA,0.1\nB,0.2,0.1,0.35");
    expect(task).toEqual({ name: "B", resources: [], start: 0.1, end: 0.3, cost: 0.07 });
  });

  test.each([
    [
      withDurations("1,234"),
      "t.csv:2:5 '1,234' is ambiguous: it could have a decimal mark or a thousands separator (write 1234 for the whole number, or 1,2340 for the decimal)",
    ],
    ["task;duration\nA;1.234", "t.csv:2:3 '1.234' is ambiguous"],
    [withDurations("1,234", "0,5", "0.5"), "t.csv:2:5 '1,234' is ambiguous"],
    [withDurations("1:75"), "'1:75' is not a duration"],
    [withDurations("1:30 PM"), "'1:30 PM' is not a duration (format the column"],
    [
      withDurations("1", "200000000", "100000000"),
      "t.csv:3:5 with '200000000', the times and durations add up to too much",
    ],
    [withDurations("100", "0.1234567"), "t.csv:3:5 '0.1234567' makes the steps of time too fine"],
    [withDurations("1e-30"), "'1e-30' makes the steps of time too fine"],
    ["task,duration,due\nA,1,1e12", "t.csv:2:5 with '1e12'"],
    ["task,duration,due,late cost\nA,1,0,2147483648", "t.csv:2:7 this cost is too large"],
    ["task,duration,due,late cost\nA,1e7,0,2e9", "t.csv:2:9 with this task, a schedule could cost more"],
    ["task,duration,due,early cost\nA,1,0,-1", "t.csv:2:7 a cost cannot be negative"],
  ])("%j is refused", (text, error) => expect(errorsOf(text)).toEqual([expect.stringContaining(error)]));

  test.each([
    ["task;duration\nA;1,5", 5, "2,5"],
    [withDurations("0:45"), 105, "26:15"],
    ["task,duration (days),release\nA,1,2025-03-31", 36, "1.5 d"],
  ])("a duration is shown as in %j", (text, units, shown) =>
    expect(read(text).showDuration(units)).toBe(shown),
  );
});

describe("dates", () => {
  test.each([
    ["2025-03-31 23:30", "2025-04-01 00:30"],
    ["2024-02-28T23:30:15", "2024-02-29T00:30:15"],
    ["2025-03-30T01:30:00+01:00", "2025-03-30T02:30:00+01:00"],
    ["2025/12/31 23:00", "2026/01/01 00:00"],
    ["31.03.25 23:30", "01.04.25 00:30"],
    ["31. 3. 2025 23:30", "1. 4. 2025 00:30"],
    ["31/03/2025 9:30", "31/03/2025 10:30"],
    ["3/31/2025 11:30 PM", "4/1/2025 12:30 AM"],
    ["3/31/25 11:30am", "3/31/25 12:30pm"],
    ["Fri 1/3/25 23:00", "Sat 1/4/25 00:00"],
    ["31-MAR-25 23:30", "1-APR-25 00:30"],
    ["Monday, March 31, 2025 11:30 PM", "Tuesday, April 1, 2025 12:30 AM"],
    ["8:00", "9:00"],
    ["23:30", "24:30"],
    ["11:30 PM", "12:30 AM +1"],
    ["12:30 AM +1", "1:30 AM +1"],
  ])("an hour from %s ends at %s", (start, end) =>
    expect(planned(released(start))).toMatchObject([{ start, end }]),
  );

  test("dates agree with those that the platform writes, in each of its locales", () => {
    const random = quicklySeeded(1);
    for (const locale of ["en-US", "en-GB", "de-DE", "sv-SE", "nl-NL"]) {
      const fields = {
        year: "numeric",
        month: "2-digit",
        day: "2-digit",
        hour: "2-digit",
        minute: "2-digit",
      } as const;
      const format = new Intl.DateTimeFormat(locale, { ...fields, timeZone: "UTC" });
      const show = (minutes: number) => format.format(Date.UTC(2023, 0, 13, 1, minutes)).replace(/\s/g, " ");
      for (let trial = 0; trial < 40; trial++) {
        const [start, duration] = [random(2_000_000), random(100_000)];
        const text = released(
          show(start),
          `${Math.floor(duration / 60)}:${String(duration % 60).padStart(2, "0")}`,
        );
        expect(planned(text, { now: show(0) })).toMatchObject([
          { start: show(start), end: show(start + duration) },
        ]);
      }
    }
  });

  test("a date alone begins its day as a release, and ends it as a deadline or due", () => {
    const text =
      "task,duration,release,deadline,due,late cost (per day)\nA,3 days,2025-03-03,2025-03-05,2025-03-04,10";
    expect(read(text).project.activities).toMatchObject([{ release: 0, deadline: 72, due: { time: 48 } }]);
    expect(planned(text)).toMatchObject([{ start: "2025-03-03", end: "2025-03-05", cost: 10 }]);
  });

  test("results get a time of day, or seconds, once they need it", () => {
    expect(planned(released("3.3.2025", "1.5"))).toMatchObject([
      { start: "3.3.2025 00:00", end: "3.3.2025 01:30" },
    ]);
    expect(planned(released("8:00", "0.01"))).toMatchObject([{ start: "8:00:00", end: "8:00:36" }]);
  });

  test("another cell settles the order of day and month", () => {
    const releaseWith = (due: string) =>
      read(`task,duration,release,due\nA,1,03/04/2025 0:00,${due} 0:00`).project.activities[0].due!.time / 24;
    expect([releaseWith("13/04/2025"), releaseWith("04/13/2025")]).toEqual([10, 40]);
  });

  test("a date that is the same both ways is read, and answered in ISO", () => {
    expect(planned(released("3/3/2025 8:00", "24"))).toMatchObject([{ end: "2025-03-04 8:00" }]);
  });

  test.each([
    [
      released("03/04/2025"),
      "t.csv:2:6 '03/04/2025' is ambiguous: it could have the day first (2025-04-03) or the month first (2025-03-04), and no other date settles it (format the dates as 2025-03-31 or as 31 Mar 2025)",
    ],
    [released("25-03-14"), "the day first (2014-03-25) or the year first (2025-03-14)"],
    [
      `${released("13/04/2025")}\nB,1,04/13/2025`,
      "t.csv:3:5 '04/13/2025' has the month first, but '13/04/2025' has the day first",
    ],
    [released("2025-02-29"), "there is no such date as '2025-02-29'"],
    [released("Tue 31 Mar 2025"), "check the weekday"],
    [released("3-Mar"), "'3-Mar' is not a time"],
    [`${released("2025-03-31")}\nB,1,8:00`, "t.csv:3:5 '8:00' is not a date, though other times are"],
    [
      `${released("2025-03-31T08:00Z")}\nB,1,2025-03-31T08:00+02:00`,
      "is not in the time zone of the other times",
    ],
    [
      "task,duration,due\nA,1,2025-03-31",
      "t.csv:2:5 times are dates, but nothing says when work can begin (add --now",
    ],
  ])("%j is refused", (text, error) => expect(errorsOf(text)).toEqual([expect.stringContaining(error)]));

  test.each([
    [released("2025-03-31", "3"), "'3' is read as hours"],
    [released("45747"), "spreadsheets number dates like this"],
    [`${released("8:00")}\nB,1,`, "times count from 0:00"],
    ["task\tduration\nA\t1.234", "read as a decimal point"],
  ])("%j has a warning", (text, warning) =>
    expect(warningsOf(text)).toEqual([expect.stringContaining(warning)]),
  );
});

describe("planning again", () => {
  const windows = (text: string, now?: string) =>
    read(text, { now }).project.activities.map(({ release, deadline }) => [release, deadline]);

  test("a start pins its task, and --now holds back only the others", () => {
    const text = "task,duration,start,release\nA,2,2025-03-31 07:00\nB,1\nC,1,,2025-03-31 12:00";
    expect(windows(text, "2025-03-31 10:00")).toEqual([
      [0, 2],
      [3, Infinity],
      [5, Infinity],
    ]);
  });

  test("a start against its own limits leaves no room", () => {
    expect(windows("task,duration,start,release,deadline\nA,2,3,4\nB,2,3,,4")).toEqual([
      [4, 5],
      [3, 4],
    ]);
  });

  test("a fault in --now names the flag", () => {
    expect(errorsOf(released("1"), { now: "soon" })).toEqual([
      expect.stringMatching(/^--now: 'soon' is not a time/),
    ]);
  });
});
