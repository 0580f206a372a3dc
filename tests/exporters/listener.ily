% Makes LilyPond print when each note sounds, and where it draws stems and beams. Grace notes are left out.
#(define (report . words)
   (format #t "~a\n" (string-join (map (lambda (word) (format #f "~a" word)) (cons (ly:parser-output-name) words)) " ")))

#(define (when-of grob) (ly:moment-main (grob::when grob)))

% A global, because LilyPond 2.25 may free a local moment while it is being read.
#(define now #f)
#(define staves-so-far 0)
#(define (note-listener staff)
   (let ((number staves-so-far))
     (set! staves-so-far (1+ staves-so-far))
     (make-engraver
       (listeners
         ((note-event engraver event)
           (set! now (ly:context-current-moment staff))
           (if (zero? (ly:moment-grace now))
             (report "note" number (ly:moment-main now)
               (ly:moment-main (ly:event-property event 'length)))))))))

% Beams are counted just beside the stem, since in a crowded group a neighbour's beamlets come close.
#(define (report-beam beam)
   (let* ((stems (ly:grob-array->list (ly:grob-object beam 'stems)))
          (common (ly:grob-common-refpoint-of-array beam (ly:grob-object beam 'stems) X)))
     (for-each
       (lambda (stem)
         (let ((x (ly:grob-relative-coordinate stem common X)))
           (define (beams-at offset)
             (count (lambda (segment)
                      (let ((extent (assoc-get 'horizontal segment)))
                        (< (car extent) (+ x offset) (cdr extent))))
                    (ly:grob-property beam 'beam-segments)))
           (if (and (zero? (ly:moment-grace (grob::when stem)))
                    (pair? (let ((heads (ly:grob-object stem 'note-heads #f))) (if heads (ly:grob-array->list heads) '()))))
             (report "stem" (when-of stem) (beams-at -0.08) (beams-at 0.08)))))
       stems)))

\layout {
  \context { \Staff \consists #note-listener }
  \context { \RhythmicStaff \consists #note-listener }
  \context { \Score \override Beam.after-line-breaking = #report-beam }
}
