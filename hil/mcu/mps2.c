/* Arm's MPS2 with the AN386 image, as QEMU emulates it. The Makefile reads the flags and origins. */
#include "board.h"

#define CPU_FLAGS "-mcpu=cortex-m4 -mfloat-abi=soft"
#define FLASH_ORIGIN 0x00000000
#define RAM_ORIGIN 0x20000000
#define BAUD 115200

struct uart {
  uint32_t data, state, control, interrupts, divider;
};

#define UART ((volatile struct uart *)0x40004000)
#define NVIC_ENABLE (*(volatile uint32_t *)0xE000E100)
#define UART_IRQ 0

enum { TX_FULL = 1, RX_FULL = 2, RX_OVERRUN = 8 };      /* state */
enum { TX_ON = 1, RX_ON = 2, RX_INTERRUPT_ON = 8 };     /* control */
enum { RX_INTERRUPT = 2 };                              /* interrupts */

const uint32_t board_hertz = 25000000;

static void uart_interrupt(void) {
  UART->interrupts = RX_INTERRUPT;
  bytes_arrived();
}

__attribute__((section(".board_vectors"), used)) static void (*const vectors[])(void) = {
    [UART_IRQ] = uart_interrupt};

void board_start(void) {
  UART->divider = board_hertz / BAUD;
  UART->control = TX_ON | RX_ON | RX_INTERRUPT_ON;
  NVIC_ENABLE = 1u << UART_IRQ;
}

bool board_read(uint8_t *byte) {
  if (UART->state & RX_OVERRUN) UART->state = RX_OVERRUN;
  if (!(UART->state & RX_FULL)) return false;
  *byte = (uint8_t)UART->data;
  return true;
}

void board_write(uint8_t byte) {
  while (UART->state & TX_FULL) {
  }
  UART->data = byte;
}
