/* The sound of a callout. */
#pragma once

/* Returns at once. Rings the display's bell instead if the sound cannot be played. */
void ws_alert_sound(void);
