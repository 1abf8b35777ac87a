// Runs a generated link, of a system called Relay, through the cases on standard input, on a simulated clock.
// It polls again only when what the link said it waits for has happened, so a wrong answer shows as a hang.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "relay_link.h"

#define MS UINT64_C(1000000)
#define NEVER RELAY_LINK_NEVER

typedef struct {
  uint8_t sent[1 << 16], received[1 << 16];
  uint64_t sent_at[1 << 16];
  size_t sent_count, read_count, received_count;
  uint64_t closes_at, breaks_at, reads_from, hangs_up_at;
  int ends;
} Party;

static Party parties[RELAY_LINK_PEERS];
static uint64_t now, closes_at;
static unsigned chunk, stalls, noise, errors, calls, failing_call;
static relay_link converter;

static unsigned draw(unsigned bound) {
  noise = noise * 1664525u + 1013904223u;
  return (noise >> 16) % bound;
}

static uint64_t least(uint64_t one, uint64_t other) { return one < other ? one : other; }

static uint64_t readable_at(const Party *party) {
  return least(party->breaks_at, party->read_count < party->sent_count ? party->sent_at[party->read_count] : party->closes_at);
}

static ptrdiff_t read_party(void *context, uint8_t *bytes, size_t room) {
  Party *party = context;
  if (room == 0) abort();
  if (now < readable_at(party) || draw(100) < stalls) return RELAY_LINK_WOULD_BLOCK;
  if (now >= party->breaks_at) return RELAY_LINK_REFUSED;

  size_t count = 0;
  const size_t most = least(room, 1 + draw(chunk));
  while (count < most && party->read_count < party->sent_count && party->sent_at[party->read_count] <= now) {
    bytes[count++] = party->sent[party->read_count++];
  }
  return (ptrdiff_t)count;
}

static ptrdiff_t write_party(void *context, const uint8_t *bytes, size_t length) {
  Party *party = context;
  if (length == 0 || party->ends > 0) abort();
  if (now >= party->hangs_up_at) return RELAY_LINK_REFUSED;
  if (now < party->reads_from || draw(100) < stalls) return RELAY_LINK_WOULD_BLOCK;

  const size_t count = least(length, 1 + draw(chunk));
  memcpy(party->received + party->received_count, bytes, count);
  party->received_count += count;
  return (ptrdiff_t)count;
}

static void end_party(void *context) { ((Party *)context)->ends++; }
static uint64_t read_clock(void *context) { return *(uint64_t *)context; }

static void count_error(void *context, const relay_link_error *error) {
  if (context != &now || error != &converter.error) abort();
  errors++;
}

static void count_call(void *context) {
  relay_link_wait wait;
  if (context != &now || relay_link_poll(&converter, &wait) != RELAY_LINK_RUNNING) abort();
  if (++calls == failing_call) relay_link_fail(&converter, "the hook gave up");
}

#ifdef SPELLS
static void spell(void *context, uint8_t word, relay_bytes_3 *answer) {
  (void)context;
  *answer = (relay_bytes_3){word, {1, 2, 3}};
}
#endif

// A codec with longer frames: a line holds a default frame in hex, and an empty one is a keep-alive.
static ptrdiff_t decode_line(void *context, const uint8_t *bytes, size_t length, relay_link_frame *frame) {
  static uint8_t plain[RELAY_LINK_FRAME_SIZE];
  const uint8_t *end = memchr(bytes, '\n', length);
  if (end == NULL) return 0;

  size_t count = 0;
  for (; bytes + 2 * count + 1 < end && count < sizeof plain; count++) {
    const char digits[] = {(char)bytes[2 * count], (char)bytes[2 * count + 1], '\0'};
    plain[count] = (uint8_t)strtoul(digits, NULL, 16);
  }
  frame->skip = end == bytes;
  if (bytes[0] == '!') frame->message.signal = (relay_signal)77;
  else if (!frame->skip && relay_link_decode(context, plain, count, frame) <= 0) return RELAY_LINK_REFUSED;
  return end + 1 - bytes;
}

static ptrdiff_t encode_line(void *context, const relay_message *message, uint8_t *bytes, size_t room) {
  static uint8_t plain[RELAY_LINK_FRAME_SIZE];
  const size_t count = (size_t)relay_link_encode(context, message, plain, sizeof plain);
  if (2 * count < room) {
    for (size_t k = 0; k < count; k++) sprintf((char *)bytes + 2 * k, "%02x", plain[k]);
    bytes[2 * count] = '\n';
  }
  return (ptrdiff_t)(2 * count + 1);
}

static uint64_t scan_time(void) {
  long long milliseconds;
  if (scanf("%lld", &milliseconds) != 1) abort();
  return milliseconds < 0 ? NEVER : (uint64_t)milliseconds * MS;
}

static void scan_party(Party *party, relay_link_transport *transport) {
  size_t size, bursts, length;
  int in_lines;
  if (scanf("%zu %d %zu", &size, &in_lines, &bursts) != 3) abort();
  party->sent_count = party->read_count = party->received_count = 0;
  party->ends = 0;
  party->closes_at = scan_time();
  party->breaks_at = scan_time();
  party->reads_from = scan_time();
  party->hangs_up_at = scan_time();
  while (bursts-- > 0) {
    const uint64_t time = scan_time();
    if (scanf("%zu", &length) != 1) abort();
    for (; length > 0; length--) {
      party->sent_at[party->sent_count] = time;
      if (scanf("%hhu", &party->sent[party->sent_count++]) != 1) abort();
    }
  }

  // The sanitiser sees any step outside a buffer of its own.
  *transport = (relay_link_transport){party, read_party, write_party, end_party, malloc(size), size, malloc(size), size,
                                      in_lines ? decode_line : NULL, in_lines ? encode_line : NULL};
}

static const char *run(void) {
  relay_link_wait wait;
  relay_link_status status;
  for (long polls = 0; (status = relay_link_poll(&converter, &wait)) == RELAY_LINK_RUNNING; polls++) {
    uint64_t next = least(wait.until, closes_at);
    for (int peer = 0; peer < RELAY_LINK_PEERS; peer++) {
      if (wait.read[peer]) next = least(next, readable_at(&parties[peer]));
      if (wait.write[peer]) next = least(next, least(parties[peer].reads_from, parties[peer].hangs_up_at));
    }
    if (next == NEVER) return "idle";
    if (polls > 1000000) return "spinning";
    if (next > now) now = next;
    if (now >= closes_at) {
      closes_at = NEVER;
      relay_link_close(&converter);
    }
  }
  if (relay_link_poll(&converter, &wait) != status || errors != (status == RELAY_LINK_FAILED)) abort();
  return status == RELAY_LINK_ENDED ? "ended" : "failed";
}

static void report(const char *outcome) {
  char text[1000] = "", cut[8];
  if (errors > 0) {
    const size_t length = relay_link_describe(&converter.error, text, sizeof text);
    if (length != strlen(text) || relay_link_describe(&converter.error, cut, sizeof cut) != length) abort();
    if (strlen(cut) != sizeof cut - 1) abort();
  }
  printf("%s\t%llu\t%u\t%s", outcome, (unsigned long long)(now / MS), calls, text);
  for (const Party *party = parties; party < parties + RELAY_LINK_PEERS; party++) {
    printf("\t%d ", party->ends);
    for (size_t k = 0; k < party->received_count; k++) printf("%02x", party->received[k]);
  }
  putchar('\n');
}

int main(void) {
  while (scanf("%u %u %u %u", &chunk, &stalls, &noise, &failing_call) == 4) {
    relay_link_options options = {.context = &now, .now = read_clock, .on_error = count_error, .hooks.on_q_count = count_call};
#ifdef SPELLS
    options.hooks.spell = spell;
#endif
    options.timeout = scan_time();
    closes_at = scan_time();
    for (int peer = 0; peer < RELAY_LINK_PEERS; peer++) scan_party(&parties[peer], &options.transports[peer]);

    now = errors = calls = 0;
    relay_link_init(&converter, &options);
    report(run());
    for (int peer = 0; peer < RELAY_LINK_PEERS; peer++) {
      free(options.transports[peer].input);
      free(options.transports[peer].output);
    }
  }
  return 0;
}
