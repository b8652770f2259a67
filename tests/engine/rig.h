/* The whole engine against simulated sites, in one thread and on a manual clock. */
#pragma once

#include "model/error.h"
#include "sim/world.h"
#include "watch/station.h"

/* The demo's layout, with nothing else set. */
#define EAST_WING "site EastWing\nmec20 1\nmec20 2\ntsc800 3\n"

#define TEN_CONTROLLERS                                                                            \
  "site EastWing\nmec20 1\nmec20 2\nmec20 3\nmec20 4\nmec20 5\n"                                   \
  "tsc800 6\ntsc800 7\ntsc800 8\ntsc800 9\ntsc800 10\n"

typedef struct {
  gint64 time;
  char *hex;
} Frame;

typedef struct Rig Rig;
struct Rig {
  WsClock *clock;
  WsSimWorld *world;
  WsStation *station;
  WsConnection *connection;

  WsLine *line;          /* NULL while the port is closed */
  gboolean unplugged;    /* the port cannot be opened */
  gboolean busy;         /* and that is why */
  gboolean may_be_early; /* a late reply can cross a request, which then follows it too soon */
  GPtrArray *frames;     /* Frame: all that the engine has written */
  GPtrArray *events;     /* WsEvent */
  guint seen;            /* the events before this one have been waited for */
  guint last_id;
  GPtrArray *log; /* the simulator's */

  /* Returns FALSE to keep a frame from reaching the site. */
  gboolean (*filter)(Rig *self, const guint8 *bytes, gsize length);
};

Rig *rig_new(const char *scenario);
void rig_free(Rig *self);
void rig_run(Rig *self, const char *statement);
void rig_advance(Rig *self, GTimeSpan span);
void rig_unplug(Rig *self);

/* Connects, with the controllers that are discovered. */
void rig_connect(Rig *self, const char *name);

/* A rig that has connected to EastWing and read each controller once. */
Rig *rig_new_watching(const char *scenario);

/* Each lets time pass until the next such event, and fails after ten minutes. */
const WsEvent *rig_next(Rig *self, WsEventKind kind);
const WsEvent *rig_next_state(Rig *self, WsSiteState state);
const WsReading *rig_next_reading(Rig *self, guint address);

/* The last reading so far. */
const WsReading *rig_reading(const Rig *self, guint address);

/* Lets time pass until the point is good and has this text. */
const WsReading *rig_await(Rig *self, guint address, const char *point, const char *text);

/* Posts a confirmed order for EastWing. */
guint rig_order(Rig *self, guint address, const char *command);
const WsEvent *rig_outcome(Rig *self, guint id);
const WsEvent *rig_command(Rig *self, guint address, const char *command);

/* How many of the frames written start with these bytes. */
guint rig_count(const Rig *self, const char *hex);
guint rig_count_text(const Rig *self, const char *text);

/* How many lines of the simulator's log hold this text. */
guint rig_count_logged(const Rig *self, const char *text);

/* Unlike g_assert_error(), these take their arguments once. */
#define assert_fails(error, code)                                                                  \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const GError *error_ = (error);                                                                \
    g_assert_error(error_, WS_ERROR, code);                                                        \
  }                                                                                                \
  G_STMT_END

#define assert_contains(text, part)                                                                \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const char *text_ = (text);                                                                    \
    g_assert_cmpstr(strstr(text_, part) != NULL ? (part) : text_, ==, part);                       \
  }                                                                                                \
  G_STMT_END

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)
