/* The budget. The link fails if the firmware outgrows it, or if anything asks for a heap. */
MEMORY {
  flash (rx) : ORIGIN = FLASH_ORIGIN + FLASH_OFFSET, LENGTH = 64K
  ram (rw) : ORIGIN = RAM_ORIGIN, LENGTH = 32K
}

ENTRY(reset)
ASSERT(ORIGIN(flash) % 512 == 0, "The vector table needs a FLASH_OFFSET that is a multiple of 512.")

SECTIONS {
  .text : {
    vector_table = .;
    KEEP(*(.vectors))
    KEEP(*(.board_vectors))
    *(.text* .rodata*)
  } > flash
  .ARM.exidx : { *(.ARM.exidx*) } > flash

  /* Lowest, so that an overflow leaves the RAM instead of spoiling data. */
  .stack (NOLOAD) : {
    stack_start = .;
    . += 4K;
    stack_end = .;
  } > ram
  .data : ALIGN(4) {
    data_start = .;
    *(.data*)
    data_end = .;
  } > ram AT > flash
  data_image = LOADADDR(.data);
  .bss (NOLOAD) : {
    bss_start = .;
    *(.bss* COMMON)
    bss_end = .;
  } > ram
}
