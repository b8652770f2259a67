/* Each time that an alarm was raised, with what came of it. Private to reports/. */
#pragma once

#include "reports/archive.h"

/* These point into the entries of their WsEpisodes. */
typedef struct {
  const WsEntry *raised;
  const WsEntry *ended;        /* it cleared or was withdrawn; or NULL */
  const WsEntry *acknowledged; /* or NULL */
} WsEpisode;

typedef struct {
  GPtrArray *entries;
  GArray *all; /* WsEpisode, oldest first */
} WsEpisodes;

/* All that the site has ever had, because an alarm may stand for years. */
WsEpisodes *ws_episodes_read(WsArchive *archive);
void ws_episodes_free(WsEpisodes *self);

/* Whether it stood at some time in `period`, whose `to` is left out. */
gboolean ws_episode_is_in(const WsEpisode *self, WsPeriod period);
gboolean ws_episode_is_shutdown(const WsEpisode *self);
const char *ws_episode_get_label(const WsEpisode *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsEpisodes, ws_episodes_free)
