/* A Thomson site as the line sees it: takes each request to the CIM or to a controller. */
#pragma once

#include "sim/cim.h"
#include "sim/log.h"
#include "sim/plant.h"

/* What becomes of the next write other than a login or logoff. */
typedef enum {
  WS_SIM_WRITE_NORMAL,
  WS_SIM_WRITE_DROP_REPLY, /* takes effect, unanswered */
  WS_SIM_WRITE_IGNORE,     /* answered, to no effect */
  WS_SIM_WRITE_LOSE,       /* neither */
} WsSimWriteFate;

typedef struct WsSimCallout WsSimCallout;
typedef struct WsSimPhone WsSimPhone;

typedef struct {
  WsSimCim *cim;
  WsSimPlant plant;
  const WsSimLog *log;

  char phone[WS_SIM_CIM_PHONE_BYTES + 1]; /* empty if it has none */
  gboolean on_the_phone;                  /* to the host, from the first ring */
  WsSimCallout *callout;

  gboolean silent;
  gboolean bypass; /* the host is wired to the controllers, with no CIM between */
  gboolean single_blocks;
  gboolean reveals_address; /* a reply to address 0 carries the controller's own */
  WsSimWriteFate next_write;
} WsSimSite;

WsSimSite *ws_sim_site_new(const WsSimLog *log, WsSimPhone *phone);
void ws_sim_site_free(WsSimSite *self);

/* Turns `request` into what the reply is made from. */
WsSimAnswer ws_sim_site_answer(WsSimSite *self, WsSimRequest *request, gint64 now);
