/* The receiver on a UART: COBS frames in, COBS frames out. */
#include "board.h"
#include "receiver.h"

/* Bytes that may come during one step. At 115200 baud, that is 0.17 s of them. */
#define RING 2048u

/* An announcement with all the settings that a scenario may have. Longer frames are dropped. */
#define LONGEST 5000

#define FULL_BLOCK 255

struct systick {
  uint32_t control, reload, current;
};

#define SYSTICK ((volatile struct systick *)0xE000E010)
#define SYSTICK_ON_CORE_CLOCK 5
#define SYSTICK_MASK 0xFFFFFF

static volatile uint8_t ring[RING];
static volatile unsigned put, taken;
static struct receiver receiver;

bool bytes_arrived(void) {
  uint8_t byte;
  while (put - taken < RING && board_read(&byte)) ring[put++ % RING] = byte;
  return put - taken < RING;
}

static uint8_t next_byte(void) {
  while (put == taken) {
    /* With interrupts masked, one that comes between the test and the sleep still ends it. */
    __asm__ volatile("cpsid i" ::: "memory");
    bytes_arrived();
    if (put == taken) __asm__ volatile("wfi");
    __asm__ volatile("cpsie i" ::: "memory");
  }
  uint8_t byte = ring[taken % RING];
  taken++;
  return byte;
}

/* Returns 0 for a frame that is empty or too long. */
static size_t read_frame(uint8_t out[LONGEST]) {
  size_t length = 0;
  unsigned code = FULL_BLOCK, left = 0;
  for (uint8_t byte; (byte = next_byte()) != 0;) {
    if (left > 0) {
      left--;
    } else {
      bool zero = code != FULL_BLOCK;
      code = byte;
      left = code - 1;
      if (!zero) continue;
      byte = 0;
    }
    if (length < LONGEST) out[length] = byte;
    length++;
  }
  return length <= LONGEST ? length : 0;
}

static void write_frame(const uint8_t *bytes, size_t length) {
  for (size_t start = 0, end; start <= length;) {
    for (end = start; end < length && bytes[end] != 0 && end - start + 1 < FULL_BLOCK;) end++;
    board_write((uint8_t)(end - start + 1));
    for (size_t i = start; i < end; i++) board_write(bytes[i]);
    /* A full block stands for no zero. */
    start = end - start + 1 == FULL_BLOCK ? end : end + 1;
  }
  board_write(0);
}

/* Differences are right for spans of under 2^24 cycles. */
static uint32_t nanoseconds(void) {
  static uint32_t last, total;
  uint32_t now = SYSTICK->current;
  total += (uint32_t)(((last - now) & SYSTICK_MASK) * 1000000000ull / board_hertz);
  last = now;
  return total;
}

int main(void) {
  static uint8_t message[LONGEST];
  board_start();
  SYSTICK->reload = SYSTICK_MASK;
  SYSTICK->control = SYSTICK_ON_CORE_CLOCK;
  receiver.nanoseconds = nanoseconds;
  /* Ends whatever the line made of the reset. */
  board_write(0);
  for (;;) {
    if (!receive(&receiver, message, read_frame(message))) continue;
    if (receiver.correction_length > 0) write_frame(receiver.correction, receiver.correction_length);
    write_frame(receiver.answer, FIX_BYTES);
  }
}
