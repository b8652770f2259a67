/* The kinds of controller that Watchstand drives, as front ends see them. All of it is static. */
#pragma once

#include "model/command.h"

typedef struct {
  const char *id;     /* as in the site list: "mec20" */
  const char *label;  /* "MEC 20"; a product name, so not translated */
  const char *family; /* "thomson" */
} WsDeviceType;

/* NULL past the last one. */
const WsDeviceType *ws_device_type_nth(guint index);

/* NULL if this release has no driver for it. */
const WsDeviceType *ws_device_type_find(const char *id);

/* The type's label, or `id` itself if it has no driver. */
const char *ws_device_type_label(const char *id);

/* `description`, or if that is empty, "MEC 20 at address 1". */
char *ws_device_dup_title(const char *type, guint address, const char *description);

/* NULL past the last one. */
const WsCommand *ws_device_type_nth_command(const WsDeviceType *self, guint index);

/* By name or alias. NULL if the type has no such command. */
const WsCommand *ws_device_type_find_command(const WsDeviceType *self, const char *name);
