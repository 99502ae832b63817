/* QEMU's mps2-an386. Put your chip's figures here: `lamp` needs far less. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM : ORIGIN = 0x20000000, LENGTH = 4M
}
