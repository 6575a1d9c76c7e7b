/* An STM32F405, with USART1 on PA9 (TX) and PA10 (RX). The Makefile reads the flags and origins. */
#include "board.h"

#define CPU_FLAGS "-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16"
#define FLASH_ORIGIN 0x08000000
#define RAM_ORIGIN 0x20000000
#define BAUD 115200

/* The chip starts on its internal oscillator. QEMU always runs it at 168 MHz. */
#ifndef HERTZ
#define HERTZ 16000000
#endif

struct usart {
  uint32_t status, data, divider, control;
};

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define USART ((volatile struct usart *)0x40011000)
#define USART_IRQ 37
#define NVIC_ENABLE REGISTER(0xE000E100 + USART_IRQ / 32 * 4)
#define NVIC_DISABLE REGISTER(0xE000E180 + USART_IRQ / 32 * 4)
#define NVIC_BIT (1u << USART_IRQ % 32)
#define AHB1_CLOCKS REGISTER(0x40023830)
#define APB2_CLOCKS REGISTER(0x40023844)
#define PORT_A_MODES REGISTER(0x40020000)
#define PORT_A_HIGH_FUNCTIONS REGISTER(0x40020024)

enum { OVERRUN = 1 << 3, RX_FULL = 1 << 5, TX_EMPTY = 1 << 7 };                 /* status */
enum { RX_ON = 1 << 2, TX_ON = 1 << 3, RX_INTERRUPT_ON = 1 << 5, ON = 1 << 13 }; /* control */
enum { PORT_A_CLOCK = 1 << 0, USART_CLOCK = 1 << 4 };
enum { ALTERNATE_MODE = 2, USART_FUNCTION = 7 };

const uint32_t board_hertz = HERTZ;

/* The interrupt stays raised while a byte is unread, so it is masked while there is no room. */
static void usart_interrupt(void) {
  if (!bytes_arrived()) NVIC_DISABLE = NVIC_BIT;
}

__attribute__((section(".board_vectors"), used)) static void (*const vectors[])(void) = {
    [USART_IRQ] = usart_interrupt};

void board_start(void) {
  AHB1_CLOCKS |= PORT_A_CLOCK;
  APB2_CLOCKS |= USART_CLOCK;
  (void)APB2_CLOCKS; /* Reading it back gives the clocks time to start. */
  for (unsigned pin = 9; pin <= 10; pin++) {
    PORT_A_HIGH_FUNCTIONS |= USART_FUNCTION << 4 * (pin - 8);
    PORT_A_MODES |= ALTERNATE_MODE << 2 * pin;
  }
  USART->divider = (board_hertz + BAUD / 2) / BAUD;
  USART->control = ON | TX_ON | RX_ON | RX_INTERRUPT_ON;
  NVIC_ENABLE = NVIC_BIT;
}

/* An overrun raises the interrupt too, even with no byte to read. Reading the status and then the
   data clears it. */
bool board_read(uint8_t *byte) {
  NVIC_ENABLE = NVIC_BIT;
  uint32_t status = USART->status;
  if (status & (RX_FULL | OVERRUN)) *byte = (uint8_t)USART->data;
  return status & RX_FULL;
}

void board_write(uint8_t byte) {
  while (!(USART->status & TX_EMPTY)) {
  }
  USART->data = byte;
}
