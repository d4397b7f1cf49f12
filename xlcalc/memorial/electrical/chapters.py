from xlcalc.memorial.chapter import Chapter

CHAPTERS: tuple[Chapter, ...] = ()
