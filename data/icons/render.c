/* Renders an SVG icon as PNGs, at build time: render SVG SIZE PNG [SIZE PNG]... */
#include <gdk-pixbuf/gdk-pixbuf.h>

/* In GTK's format the colour channels weigh the success, warning and error colours. With all three
 * at zero, a pixel takes the colour of the text. */
static void
encode_symbolic(GdkPixbuf *image)
{
  for (int y = 0; y < gdk_pixbuf_get_height(image); y++) {
    guchar *pixel = gdk_pixbuf_get_pixels(image) + (gsize) y * gdk_pixbuf_get_rowstride(image);
    for (int x = 0; x < gdk_pixbuf_get_width(image); x++, pixel += 4)
      pixel[0] = pixel[1] = pixel[2] = 0;
  }
}

static gboolean
render(const char *svg, const char *size_text, const char *png, GError **error)
{
  gint64 size = 0;
  if (!g_ascii_string_to_signed(size_text, 10, 1, G_MAXINT16, &size, error))
    return FALSE;
  g_autoptr(GdkPixbuf) image = gdk_pixbuf_new_from_file_at_size(svg, (int) size, (int) size, error);
  if (image == NULL)
    return FALSE;
  if (g_str_has_suffix(svg, "-symbolic.svg"))
    encode_symbolic(image);
  return gdk_pixbuf_save(image, png, "png", error, NULL);
}

int
main(int argc, char **argv)
{
  for (int i = 2; i + 1 < argc; i += 2) {
    g_autoptr(GError) error = NULL;
    if (!render(argv[1], argv[i], argv[i + 1], &error)) {
      g_printerr("%s: %s\nIs gdk-pixbuf's SVG loader (librsvg2-common) installed?\n", argv[1],
                 error->message);
      return EXIT_FAILURE;
    }
  }
  return EXIT_SUCCESS;
}
