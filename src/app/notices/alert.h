/* The sound of a callout or an alarm. */
#pragma once

/* Returns at once, and does nothing while the last one is still sounding. Rings the display's bell
 * instead if the sound cannot be played. */
void ws_alert_sound(void);
