// The steel plant as bodies that move in space. Nothing here reserves a place: what meets, collides.
#include "plant.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  MINUTE = 60,
  POURING = 4 * MINUTE,
  ROLLING = 2 * MINUTE,
  DRIVING = 1 * MINUTE,
  HOISTING = 2 * MINUTE,
  TURNING = 1 * MINUTE,
  CASTING = 24 * MINUTE,
  STAYS_HOT = 70 * MINUTE,
};

// A ladle is one step wide, long and high, and so is a crane. The tracks run east, and the cranes south.
enum { STEP = 120, CRANE_LINE = 2 * STEP, STORAGE = 3 * STEP, TURRET = 4 * STEP, MOST_LADLES = 200 };

typedef struct { int east, south, up; } Point;

static const int TRACK_LENGTH[2] = {6, 4};
static const struct { char type; Point at; } MACHINES[5] = {
    {'A', {1 * STEP, 0, 0}},    {'B', {3 * STEP, 0, 0}},    {'C', {5 * STEP, 0, 0}},
    {'A', {1 * STEP, STEP, 0}}, {'B', {3 * STEP, STEP, 0}},
};
static const Point HOLDING_PLACE = {CRANE_LINE, TURRET, 0}, MOULD = {CRANE_LINE + STEP, TURRET, 0};

// Each treatment as its type of machine and its minutes.
static const char *const ORDER[7] = {"A12 B14 ", "A10 C8 ", "A8 B10 A6 ", "A12 B14 ", "B22 ", "A10 C8 ", "B22 "};

// It moves at a steady speed, and is busy until it arrives.
typedef struct { Point from, to; long began, ends; } Body;

typedef struct {
  Body body;
  long poured, treated_since;
  char treatments[100];
  bool under_treatment, empty, stored;
} Ladle;

typedef struct { Body body; Ladle *load; } Crane;

static long now, casting_ends, turning_ends;
static int ordered, poured, cast;
static Ladle ladles[MOST_LADLES];
static Crane cranes[2];

static void expect(bool good, const char *fault) {
  if (good) return;
  printf("fault at %ld:%02ld: %s\n", now / MINUTE, now % MINUTE, fault);
  exit(1);
}

static bool is_busy(const Body *body) { return now < body->ends; }

static int between(const Body *body, int from, int to) {
  return from + (int)((to - from) * (now - body->began) / (body->ends - body->began));
}

static Point position(const Body *body) {
  const Point from = body->from, to = body->to;
  if (!is_busy(body)) return to;
  return (Point){between(body, from.east, to.east), between(body, from.south, to.south), between(body, from.up, to.up)};
}

static void move(Body *body, int east, int south, int up, long duration) {
  const Point from = position(body);
  *body = (Body){from, {from.east + east, from.south + south, from.up + up}, now, now + duration};
}

static bool overlap(Point a, Point b) {
  return abs(a.east - b.east) < STEP && abs(a.south - b.south) < STEP && abs(a.up - b.up) < STEP;
}

static Ladle *standing_at(Point point) {
  for (Ladle *ladle = ladles; ladle < ladles + poured; ladle++) {
    const Point at = position(&ladle->body);
    if (!ladle->stored && !is_busy(&ladle->body) && memcmp(&at, &point, sizeof at) == 0) return ladle;
  }
  return NULL;
}

static Ladle *ready_at(Point point) {
  Ladle *ladle = standing_at(point);
  expect(ladle != NULL, "no ladle stands there");
  expect(!ladle->under_treatment, "the ladle is under treatment");
  return ladle;
}

// The turret swings its two ladles round each other.
static bool rides_turret(const Ladle *ladle) {
  return ladle->body.to.south == TURRET && ladle->body.from.up == 0 && ladle->body.to.up == 0;
}

static void look_for_collisions(void) {
  expect(position(&cranes[1].body).south - position(&cranes[0].body).south >= STEP, "the cranes collide");
  for (const Ladle *a = ladles; a < ladles + poured; a++) {
    if (a->stored) continue;
    for (const Ladle *b = a + 1; b < ladles + poured; b++) {
      if (b->stored || (rides_turret(a) && rides_turret(b))) continue;
      expect(!overlap(position(&a->body), position(&b->body)), "two ladles collide");
    }
  }
}

void plant_start(int batches_ordered) {
  expect(batches_ordered <= MOST_LADLES, "the order is too long");
  ordered = batches_ordered;
  cranes[0].body.to = (Point){CRANE_LINE, 0, STEP};
  cranes[1].body.to = (Point){CRANE_LINE, TURRET, STEP};
}

void plant_run_until(long second) {
  expect(second >= now, "time runs backwards");
  while (now < second) {
    expect(cast == 0 || cast == ordered || now < casting_ends, "there is a gap in casting");
    now++;
    look_for_collisions();

    Ladle *arrived = standing_at((Point){CRANE_LINE, STORAGE, 0});
    if (arrived == NULL) continue;
    expect(arrived->empty, "a full ladle is put in the storage");
    arrived->stored = true;
  }
}

static void pour(int track) {
  expect(track == 1 || track == 2, "there is no such track");
  expect(poured < ordered, "more is poured than was ordered");
  Ladle *ladle = &ladles[poured++];
  ladle->poured = now;
  ladle->body.to = (Point){0, (track - 1) * STEP, 0};
  move(&ladle->body, 0, 0, 0, POURING);
}

// Places are numbered from the west, along the first track and then along the second.
static void roll(int place, int direction) {
  const int track = place >= TRACK_LENGTH[0], from = place - track * TRACK_LENGTH[0];
  Ladle *ladle = ready_at((Point){from * STEP, track * STEP, 0});
  expect(from + direction >= 0 && from + direction < TRACK_LENGTH[track], "a ladle runs off its track");
  move(&ladle->body, direction * STEP, 0, 0, ROLLING);
}

static void switch_machine(int number, bool on) {
  expect(number >= 1 && number <= 5, "there is no such machine");
  if (on) {
    Ladle *ladle = ready_at(MACHINES[number - 1].at);
    ladle->under_treatment = true;
    ladle->treated_since = now;
    return;
  }

  Ladle *ladle = standing_at(MACHINES[number - 1].at);
  expect(ladle != NULL && ladle->under_treatment, "the machine is not on");
  ladle->under_treatment = false;
  const size_t used = strlen(ladle->treatments);
  const double minutes = (double)(now - ladle->treated_since) / MINUTE;
  snprintf(ladle->treatments + used, sizeof ladle->treatments - used, "%c%g ", MACHINES[number - 1].type, minutes);
}

static Crane *idle_crane(int number) {
  expect(number == 0 || number == 1, "there is no such crane");
  expect(!is_busy(&cranes[number].body), "the crane is busy");
  return &cranes[number];
}

static void drive(Crane *crane, int direction) {
  move(&crane->body, 0, direction * STEP, 0, DRIVING);
  expect(crane->body.to.south >= 0 && crane->body.to.south <= TURRET, "a crane runs off its track");
  if (crane->load != NULL) move(&crane->load->body, 0, direction * STEP, 0, DRIVING);
}

static void hoist(Crane *crane, bool up) {
  const Point below = {CRANE_LINE, crane->body.to.south, 0};
  expect(below.south != TURRET || now >= turning_ends, "a crane hits the turning turret");
  expect((crane->load == NULL) == up, up ? "the crane is loaded already" : "the crane holds nothing");

  Ladle *ladle = up ? ready_at(below) : crane->load;
  move(&ladle->body, 0, 0, up ? STEP : -STEP, HOISTING);
  move(&crane->body, 0, 0, 0, HOISTING);
  crane->load = up ? ladle : NULL;
}

static void begin_casting(const Ladle *ladle) {
  bool is_steel = false;
  for (int k = 0; k < 7; k++) is_steel = is_steel || strcmp(ladle->treatments, ORDER[k]) == 0;
  expect(is_steel, "a batch has followed no recipe");
  expect(strcmp(ladle->treatments, ORDER[cast % 7]) == 0, "a batch is cast out of order");
  expect(now - ladle->poured <= STAYS_HOT, "a batch has missed its deadline");
  cast++;
  casting_ends = now + CASTING;
}

static void turn(void) {
  expect(now >= casting_ends && now >= turning_ends, "the turret turns before its ladle is empty");
  for (const Crane *crane = cranes; crane < cranes + 2; crane++) {
    const bool hoists = is_busy(&crane->body) && crane->body.from.south == crane->body.to.south;
    expect(!hoists || crane->body.to.south != TURRET, "a crane hits the turning turret");
  }

  Ladle *next = standing_at(HOLDING_PLACE), *last = standing_at(MOULD);
  if (last != NULL) {
    last->empty = true;
    move(&last->body, -STEP, 0, 0, TURNING);
  }
  if (next != NULL) move(&next->body, STEP, 0, 0, TURNING);
  if (next != NULL && !next->empty) begin_casting(next);
  turning_ends = now + TURNING;
}

void plant_command(const char *name, int number) {
  if (strcmp(name, "pour") == 0) pour(number);
  else if (strcmp(name, "roll_left") == 0) roll(number, -1);
  else if (strcmp(name, "roll_right") == 0) roll(number, +1);
  else if (strcmp(name, "machine_on") == 0) switch_machine(number, true);
  else if (strcmp(name, "machine_off") == 0) switch_machine(number, false);
  else if (strcmp(name, "drive_north") == 0) drive(idle_crane(number), -1);
  else if (strcmp(name, "drive_south") == 0) drive(idle_crane(number), +1);
  else if (strcmp(name, "pick_up") == 0) hoist(idle_crane(number), true);
  else if (strcmp(name, "put_down") == 0) hoist(idle_crane(number), false);
  else if (strcmp(name, "turn") == 0) turn();
  else expect(false, "there is no such command");
}

void plant_finish(void) {
  plant_run_until(now + CASTING);
  expect(cast == ordered, "the order has not been cast");
  for (int k = 0; k < poured; k++) expect(ladles[k].stored, "a ladle has not been stored");
  printf("%d batches cast\n", cast);
}
