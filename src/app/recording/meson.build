past_sources = files('past.c', 'time-machine.c')
app_sources += past_sources + files('recording.c', 'scratch.c')
