/* The peer: a plain libmodbus loop over MEC 20s at 1 to 5 and TSC 800s at 6 to 10, until it is
 * killed. It keeps the library's timeouts. */
#include <errno.h>
#include <modbus.h>
#include <stdlib.h>

#include "note.h"

enum {
  CIM_ID = 1,
  LAST_MEC20 = 5,
  LAST_TSC800 = 10,
  PRE_TRANSMIT_DELAY = 30 * G_TIME_SPAN_MILLISECOND,
};

typedef struct {
  int start;
  int count;
} Block;

typedef struct {
  Block mec20[7];
  Block tsc800[6];
} Plan;

static const Plan merged = { { { 0x201, 42 } }, { { 0x401, 40 } } };

/* The rows of the manual's register tables that hold live values. */
static const Plan blocks = {
  { { 0x201, 1 }, { 0x205, 6 }, { 0x20B, 7 }, { 0x212, 9 }, { 0x21B, 8 }, { 0x223, 8 } },
  { { 0x401, 1 }, { 0x405, 7 }, { 0x40C, 13 }, { 0x419, 8 }, { 0x421, 8 } },
};

static void
prepare(modbus_t *modbus, int address)
{
  g_usleep(PRE_TRANSMIT_DELAY);
  modbus_flush(modbus);
  modbus_set_slave(modbus, address);
}

/* The result is not looked at: on a bad line the CIM may take a login whose reply is misread. */
static void
log_in(modbus_t *modbus)
{
  static const uint16_t modbus_on_rs232_as_user[11] = { 1, 1, 'u' << 8 | 's', 'e' << 8 | 'r' };
  prepare(modbus, CIM_ID);
  modbus_write_registers(modbus, 0x180, G_N_ELEMENTS(modbus_on_rs232_as_user),
                         modbus_on_rs232_as_user);
}

static gboolean
read_controller(modbus_t *modbus, int address, const Block *block)
{
  uint16_t values[MODBUS_MAX_READ_REGISTERS];
  for (; block->count > 0; block++) {
    prepare(modbus, address);
    if (modbus_read_registers(modbus, block->start, block->count, values) != block->count)
      return FALSE;
  }
  return TRUE;
}

int
main(int argc, char **argv)
{
  if (argc != 3 || !(g_str_equal(argv[2], "merged") || g_str_equal(argv[2], "blocks"))) {
    g_printerr("Usage: bench-libmodbus PORT merged|blocks\n");
    return EXIT_FAILURE;
  }
  const Plan *plan = g_str_equal(argv[2], "merged") ? &merged : &blocks;
  modbus_t *modbus = modbus_new_rtu(argv[1], 9600, 'N', 8, 1);
  if (modbus == NULL || modbus_connect(modbus) != 0) {
    g_printerr("%s: %s\n", argv[1], modbus_strerror(errno));
    return EXIT_FAILURE;
  }

  log_in(modbus);
  for (int address = 1;; address = address % LAST_TSC800 + 1) {
    gboolean read =
        read_controller(modbus, address, address <= LAST_MEC20 ? plan->mec20 : plan->tsc800);
    note(read ? "read" : "failed", address);
  }
}
