from xlcalc.memorial.chapter import Chapter

BEFORE_STATIONS: tuple[Chapter, ...] = ()
AFTER_STATIONS: tuple[Chapter, ...] = ()
