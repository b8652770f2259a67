/* The driver functions that the MEC 20 and the TSC 800 share, for the WsDriver of a
 * WsThomsonModel. */
#pragma once

#include "devices/thomson/thomson.h"

const WsCommand *ws_thomson_nth_command(const WsDriver *driver, guint index);
WsDevice *ws_thomson_create(const WsDevice *base);
void ws_thomson_free(WsDevice *device);
void ws_thomson_poll(WsDevice *device, WsEffort effort, WsScope scope);
void ws_thomson_command(WsDevice *device, const WsCommand *command);
gboolean ws_thomson_abandon(WsDevice *device);

#define WS_THOMSON_DRIVER(id, label)                                                               \
  {                                                                                                \
    { id, label, "thomson" }, ws_thomson_nth_command, ws_thomson_create, ws_thomson_free,          \
        ws_thomson_poll, ws_thomson_command, ws_thomson_abandon                                    \
  }

/* Adds the point "phases", unless the register of the condition could not be read. */
void ws_thomson_add_phases(WsReading *reading, const WsRegisters *live,
                           const WsCondition *three_phase);
