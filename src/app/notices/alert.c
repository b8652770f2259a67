#include "app/notices/alert.h"

#include <canberra.h>
#include <gtk/gtk.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "config.h"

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

static void
ring_bell(gpointer data)
{
  gdk_display_beep(gdk_display_get_default());
}

/* In any thread. */
static void
on_played(ca_context *context, uint32_t id, int result, void *data)
{
  if (result != CA_SUCCESS)
    g_idle_add_once(ring_bell, NULL);
}

/* It is never destroyed: that unloads the ALSA driver while its thread is still running in it. */
static gpointer
new_context(gpointer data)
{
  ca_context *context = NULL;
  if (ca_context_create(&context) == CA_SUCCESS)
    ca_context_change_props(context, CA_PROP_APPLICATION_NAME, "Watchstand", CA_PROP_APPLICATION_ID,
                            WS_APP_ID, NULL);
  return context;
}

/* Blocks until the file is open and the sound has begun. */
static gboolean
start_playing(const char *path)
{
  static GOnce once = G_ONCE_INIT;
  ca_context *context = g_once(&once, new_context, NULL);
  ca_proplist *sound = NULL;
  if (context == NULL || ca_proplist_create(&sound) != CA_SUCCESS)
    return FALSE;
  ca_proplist_sets(sound, CA_PROP_MEDIA_FILENAME, path);
  /* The default role is that of the desktop's own clicks, which many people mute. */
  ca_proplist_sets(sound, CA_PROP_MEDIA_ROLE, "alarm");
  int result = ca_context_play_full(context, 0, sound, on_played, NULL);
  ca_proplist_destroy(sound);
  return result == CA_SUCCESS;
}

/* The file is in memory, so that a full disk does not silence it. */
static gpointer
sound_in_thread(gpointer data)
{
  g_autofree Wave *wave = new_wave();
  int fd = memfd_create("alert.wav", MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
  if (fd < 0 || write(fd, wave, sizeof *wave) != sizeof *wave || !start_playing(path))
    g_idle_add_once(ring_bell, NULL);
  if (fd >= 0)
    close(fd);
  return NULL;
}

void
ws_alert_sound(void)
{
  static gint64 ends_at;
  if (g_get_monotonic_time() < ends_at)
    return;
  ends_at = g_get_monotonic_time() + FRAMES * G_TIME_SPAN_SECOND / RATE;
  g_thread_unref(g_thread_new("alert", sound_in_thread, NULL));
}
