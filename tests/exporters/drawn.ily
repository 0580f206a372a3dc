% Makes LilyPond print each object that it makes: the file, the object, its time, and what it shows.
#(define (shown grob name)
   (let ((cause (event-cause grob))
         (text (ly:grob-property-data grob 'text)))
     (case name
       ((NoteHead) (format #f "~a ~a" (ly:grob-property grob 'staff-position) (ly:grob-property grob 'style 'default)))
       ((LyricText) (markup->string (ly:event-property cause 'text)))
       ((Script) (ly:event-property cause 'articulation-type))
       ((BarLine) (ly:grob-property grob 'glyph))
       ((Accidental) (ly:grob-property grob 'alteration))
       ((TimeSignature) (ly:grob-property grob 'style))
       ((StemTremolo) (ly:grob-property grob 'flag-count))
       (else (if (markup? text) (markup->string text) "")))))

#(define (drawn-listener score)
   (let ((made '()) (now #f))
     (define (say name what)
       (format #t "~a\t~a\t~a\t~a\n" (ly:parser-output-name) name (ly:moment-main now) what))
     (make-engraver
       (acknowledgers
         ((grob-interface engraver grob source) (set! made (cons grob made))))
       ((stop-translation-timestep engraver)
         (set! now (ly:context-current-moment score))
         (for-each
           (lambda (grob) (if (grob::is-live? grob) (say (grob::name grob) (shown grob (grob::name grob)))))
           (reverse made))
         (if (any (lambda (grob) (and (grob::is-live? grob) (eq? (grob::name grob) 'NoteHead))) made)
           (say "Number" (ly:context-property score 'currentBarNumber)))
         (set! made '())))))

\layout { \context { \Score \consists #drawn-listener } }
