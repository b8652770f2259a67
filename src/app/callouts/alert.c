#include "app/callouts/alert.h"

#include <canberra.h>
#include <gtk/gtk.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "config.h"
#include "model/clock.h"

#define LONGEST_PLAY (10 * WS_SEC)
#define LOUDNESS (0.6 * G_MAXINT16)

enum {
  RATE = 44100,
  NOTES = 6,
  NOTE_FRAMES = RATE / 4,
  FADE_FRAMES = RATE / 100, /* a note that starts or ends abruptly clicks */
  FRAMES = NOTES * NOTE_FRAMES,
  HIGH_HZ = 988,
  LOW_HZ = 740,
};

/* A WAV file of 16-bit mono. */
typedef struct {
  char riff[4];
  guint32 size;
  char wave[4];
  char fmt[4];
  guint32 fmt_size;
  guint16 encoding, channels;
  guint32 rate, byte_rate;
  guint16 frame_size, bits;
  char data[4];
  guint32 data_size;
  gint16 samples[FRAMES];
} Wave;
G_STATIC_ASSERT(sizeof(Wave) == 44 + FRAMES * sizeof(gint16));

static gint16
sample(int frame)
{
  int hz = frame / NOTE_FRAMES % 2 == 0 ? HIGH_HZ : LOW_HZ;
  int into = frame % NOTE_FRAMES;
  double fade = MIN(1.0, (double) MIN(into, NOTE_FRAMES - into) / FADE_FRAMES);
  return (gint16) (LOUDNESS * fade * sin(2 * G_PI * hz * into / RATE));
}

static Wave *
new_wave(void)
{
  Wave *wave = g_new(Wave, 1);
  *wave = (Wave){
    .riff = { 'R', 'I', 'F', 'F' },
    .size = GUINT32_TO_LE(sizeof *wave - offsetof(Wave, wave)),
    .wave = { 'W', 'A', 'V', 'E' },
    .fmt = { 'f', 'm', 't', ' ' },
    .fmt_size = GUINT32_TO_LE(offsetof(Wave, data) - offsetof(Wave, encoding)),
    .encoding = GUINT16_TO_LE(1),
    .channels = GUINT16_TO_LE(1),
    .rate = GUINT32_TO_LE(RATE),
    .byte_rate = GUINT32_TO_LE(RATE * sizeof(gint16)),
    .frame_size = GUINT16_TO_LE(sizeof(gint16)),
    .bits = GUINT16_TO_LE(16),
    .data = { 'd', 'a', 't', 'a' },
    .data_size = GUINT32_TO_LE(sizeof wave->samples),
  };
  for (int frame = 0; frame < FRAMES; frame++)
    wave->samples[frame] = GINT16_TO_LE(sample(frame));
  return wave;
}

/* A queue cannot carry zero, which is CA_SUCCESS. */
static void
on_played(ca_context *context, uint32_t id, int result, void *results)
{
  g_async_queue_push(results, g_memdup2(&result, sizeof result));
}

/* A context for each sound, as the speakers and the sound server may have changed since the last.
 */
static gboolean
play(const char *path)
{
  g_autoptr(GAsyncQueue) results = g_async_queue_new_full(g_free);
  g_autofree int *result = NULL;
  ca_context *context = NULL;
  ca_proplist *sound = NULL;
  if (ca_context_create(&context) == CA_SUCCESS && ca_proplist_create(&sound) == CA_SUCCESS) {
    ca_context_change_props(context, CA_PROP_APPLICATION_NAME, "Watchstand", CA_PROP_APPLICATION_ID,
                            WS_APP_ID, NULL);
    ca_proplist_sets(sound, CA_PROP_MEDIA_FILENAME, path);
    /* The default role is that of the desktop's own clicks, which many people mute. */
    ca_proplist_sets(sound, CA_PROP_MEDIA_ROLE, "alarm");
    if (ca_context_play_full(context, 0, sound, on_played, results) == CA_SUCCESS)
      result = g_async_queue_timeout_pop(results, LONGEST_PLAY);
  }
  g_clear_pointer(&sound, ca_proplist_destroy);
  g_clear_pointer(&context, ca_context_destroy);
  return result != NULL && *result == CA_SUCCESS;
}

/* The file is in memory, so that a full disk does not silence it. */
static void
sound_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  g_autofree Wave *wave = new_wave();
  int fd = memfd_create("callout.wav", MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
  gboolean played = fd >= 0 && write(fd, wave, sizeof *wave) == sizeof *wave && play(path);
  if (fd >= 0)
    close(fd);
  g_task_return_boolean(task, played);
}

static void
on_sounded(GObject *source, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    gdk_display_beep(gdk_display_get_default());
}

void
ws_alert_sound(void)
{
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_sounded, NULL);
  g_task_run_in_thread(task, sound_in_thread);
}
