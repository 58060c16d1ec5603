import assert from "node:assert/strict";
import { test } from "node:test";
import { slotText } from "../src/answer/clock";
import { carryOver, decimal, formatMark, parseMark } from "../src/answer/marks";
import { readPasted } from "../src/answer/paste";
import { weeksOf } from "../src/answer/weeks";
import { parseLink } from "../src/protocol/link";

process.env.TZ = "America/New_York";
const halves = { least: -20, most: 20, step: 5, places: 1 };
const worded = { worded: true, least: 0, most: 2, step: 1, places: 0 };

test("a number is read exactly, or not at all", () => {
  for (let mark = 0; mark <= 8; mark++)
    assert.equal(parseMark(formatMark(mark, halves), halves), mark);
  const read = (ratings, ...texts) => texts.map((text) => parseMark(text, ratings));
  assert.deepEqual(
    read(halves, "-2", " −1,50 ", ".5", "-0", "2.", "", "No"),
    [0, 1, 5, 4, 8, -1, -1],
  );
  for (const text of ["2.5", "0.25", "0.3", "1e0", "1 1", ".", "-", "yes", "0x1"])
    assert.equal(parseMark(text, halves), undefined, text);
  const large = { least: 0, most: 5000, step: 1, places: 0 };
  assert.deepEqual(read(large, "1,000", "1.000", "1000", "7.000", "10"), [
    undefined,
    undefined,
    1000,
    7,
    10,
  ]);
  assert.deepEqual(
    [
      decimal(100, 0),
      decimal(100, 2),
      decimal(-5, 2),
      decimal(1050, 2),
      decimal(0, 3),
      decimal(2n ** 62n, 1),
    ],
    ["100", "1", "-0.05", "10.5", "0", "461168601842738790.4"],
  );
});

test("a pasted line marks what it plainly names, and is otherwise handed back", () => {
  const items = ["Café", "ab", "AB", "Lee, Ann", "x", "y", "Mon,9"];
  const read = (text, ratings?) => {
    const { marks, unread } = readPasted(text, items, ratings ? 2 : 0, ratings);
    return [Object.fromEntries([...marks].map(([item, mark]) => [items[item], mark])), unread];
  };
  assert.deepEqual(read('\ufeff CAFE\u0301 \r\n\r\n"Lee, Ann"\nAB\nAb\nMon\t9\nnope'), [
    { Café: 0, "Lee, Ann": 0, AB: 0, "Mon,9": 0 },
    ["Ab", "nope"],
  ]);
  assert.deepEqual(read("x\tno\nCafé\t\nLee, Ann;maybe\nab,12\nAB\t ", worded), [
    { x: -1, Café: -1, "Lee, Ann": 1, AB: -1 },
    ["ab,12"],
  ]);
  assert.deepEqual(read("ab, Café\nx,y"), [{ ab: 0, Café: 0 }, ["x,y"]]);
  assert.deepEqual(read("x,yes\nx,no"), [{ x: 0 }, ["x,no"]]);
  assert.deepEqual(read("x;-1,5\ny,0.5", halves), [{ x: 1, y: 5 }, []]);
});

test("marks follow their items into a changed poll", () => {
  const old = { items: ["a", "b", "c", "d"], ratings: halves, marks: Int32Array.of(8, 5, -1, 6) };
  const ratings = { least: 1, most: 5, step: 1, places: 0 };
  assert.deepEqual(
    carryOver(old, { catalog: { items: ["new", "b", "a"] }, question: { ratings } }),
    {
      marks: Int32Array.of(-1, -1, 1),
      dropped: 2,
      moved: 0,
    },
  );
});

function slotsAt(zoned: boolean, seconds: number, ...times: string[]) {
  const starts = times.map((time) => Date.parse(`${time}Z`) / 1000);
  return { zoned, starts, ends: starts.map((start) => start + seconds) };
}
const cellsOf = (slots) => weeksOf(slots)?.map((week) => week.rows.map((row) => row.cells));

test("weeks are on the viewer's clock, unless the slots have no zone", () => {
  // In New York the first is on a Sunday evening.
  const times = ["2027-03-01T02:00", "2027-03-01T15:00", "2027-03-02T15:00"];
  assert.deepEqual(cellsOf(slotsAt(true, 3600, ...times)), [[[0]], [[1, 2]]]);
  assert.deepEqual(cellsOf(slotsAt(false, 3600, ...times)), [
    [
      [0, undefined],
      [1, 2],
    ],
  ]);
  assert.match(slotText(slotsAt(true, 3600, ...times), 0), /Sun.*28.*(9|21):00.*(10|22):00/);
  assert.equal(weeksOf(slotsAt(false, 86400, "2027-03-01T00:00"))[0].rows[0].label, "All day");
  assert.equal(weeksOf(slotsAt(true, 60, times[0], times[0])), undefined);
});

test("the hour that comes twice has two rows, and two names", () => {
  const slots = slotsAt(true, 1800, "2027-11-07T05:00", "2027-11-07T06:00", "2027-11-07T07:00");
  assert.deepEqual(cellsOf(slots), [[[0], [1], [2]]]);
  assert.deepEqual(
    [0, 1, 2].map((item) => slotText(slots, item).includes("go back")),
    [false, true, false],
  );
});

test("a link that was cut short is no link", () => {
  const link = `#a.b/${"A".repeat(116)}/1`;
  for (const whole of [link, `${link}).`, link.replaceAll("/", "%2F")])
    assert.equal(parseLink(whole)?.name, "a.b");
  for (let size = 0; size < link.length; size++)
    assert.equal(parseLink(link.slice(0, size)), undefined);
  assert.equal(parseLink("#%"), undefined);
});
