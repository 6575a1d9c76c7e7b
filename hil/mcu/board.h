/* All that the firmware needs of a board. */
#ifndef LNSS_BOARD_H
#define LNSS_BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* The processor's clock, which SysTick counts. */
extern const uint32_t board_hertz;

/* Sets up clocks, pins and the UART at 8N1, and enables its receive interrupt. */
void board_start(void);

/* Takes the byte that the UART has, if it has one, and clears an overrun. */
bool board_read(uint8_t *byte);

/* Waits until the UART can take the byte. */
void board_write(uint8_t byte);

/* The firmware's. Call it from the UART's receive interrupt. It returns false if its buffer is
   full, and calls board_read again by itself once the buffer has emptied. */
bool bytes_arrived(void);

#endif
