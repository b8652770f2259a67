/* Thomson Technology: the CIM 3.0, and the MEC 20 and TSC 800 behind it. */
#pragma once

#include "devices/driver.h"
#include "devices/register-map.h"

/* A row of a controller's table of keys. */
typedef struct {
  WsCommand command;
  guint8 code;

  /* What shows that the key has worked: a choice with this id, or with no id, a flag in this
   * state. With no point, the controller's word that it took the key is all there is. */
  struct {
    const char *point;
    const char *id;
    gboolean flag;
  } proof;

  const char *hint;    /* why it may not have worked, or NULL */
  gboolean sets_state; /* so pressing it twice does no more than pressing it once */
} WsThomsonKey;

/* Both controllers work alike, and differ in these tables. */
typedef struct {
  WsDriver driver;

  guint16 key_register; /* the valid register follows it */
  WsBlock summary;
  const WsRegisterMap *live; /* its tail is the display */
  const WsThomsonKey *keys;  /* ending with an empty row */

  /* Read once, and again when the low byte of `settings_count` changes. NULL if it has none. */
  const WsRegisterMap *settings;
  guint16 settings_count;

  /* Adds the state, the faults and the points that a table cannot express. */
  void (*complete)(WsReading *reading, const WsRegisters *live, const WsRegisters *settings);
} WsThomsonModel;

extern const WsThomsonModel ws_mec20;
extern const WsThomsonModel ws_tsc800;
extern const WsFamily ws_thomson_family;
extern const WsFamily ws_thomson_bypass;

/* The manual's pre-transmit delay. */
GTimeSpan ws_thomson_quiet_time(guint baud);
