C     FLOCK: decks on standard input, pages on standard output and the
C     history in fort.7. No printout survives, so the layout is new.
C     Adding 0. to a printed value takes the sign off a negative zero.
      PROGRAM FLMAIN
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL DT, HIST(NVAR,MAXSTP+1)
      CHARACTER*35 RUN
      INTEGER NDECK, NSTEPS, LOOPS, K
      LOGICAL FLREAD
      SAVE HIST

      NDECK = 0
      DO WHILE (FLREAD(RUN, DT, NSTEPS, LOOPS))
         NDECK = NDECK + 1
         CALL FLOCK(DT, NSTEPS, LOOPS, .TRUE., HIST)
         CALL ECHO(RUN, DT, LOOPS)
         DO K = 2, NVAR, 6
            CALL COLUMN(HIST, K, MIN(K+5, NVAR))
         END DO
         CALL SUMMRY(HIST, DT)
         CALL PUTHIS(NDECK, ISTOP, HIST, NVAR, NROWS)
      END DO
      END

C     Read LOCKD and the keyboard line; false at the end of the input.
      LOGICAL FUNCTION FLREAD(RUN, DT, NSTEPS, LOOPS)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      CHARACTER*35 RUN
      REAL DT
      INTEGER NSTEPS, LOOPS, IOS

      READ (*, '(4X,4F7.2,I2,A35/(4X,5F7.2))', IOSTAT=IOS)
     &     ZU, ZL, ZR, VOT, NC, RUN, XL1, XL2, XL3, XL4, XL5,
     &     XK1, XK2, XK3, XK4, A, B, C, D, E, F
      IF (IOS .GT. 0) CALL REFUSE('flock: bad number in LOCKD')
      FLREAD = IOS .EQ. 0
      IF (FLREAD) THEN
         READ (*, *, IOSTAT=IOS) DT, NSTEPS, LOOPS
         IF (IOS .NE. 0) CALL REFUSE('flock: expected DT, STEPS, LOOPS')
         IF (NSTEPS .GT. MAXSTP) CALL REFUSE('flock: over 100000 steps')
      END IF
      END

C     The heading, which repeats the input.
      SUBROUTINE ECHO(RUN, DT, LOOPS)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      CHARACTER RUN*35, LINE(7)*100
      REAL DT
      INTEGER LOOPS, I

      WRITE (LINE, 10) ADJUSTL(RUN), ZU+0., ZL+0., ZR+0., VOT+0., NC,
     &     XL1+0., XL2+0., XL3+0., XL4+0., XL5+0.,
     &     XK1+0., XK2+0., XK3+0., XK4+0., A+0.,
     &     B+0., C+0., D+0., E+0., F+0., DT+0., LOOPS
   10 FORMAT (RC, '1', 'LOCK FILLING PROGRAM FLOCK', 4X, A35 //
     &   1X, 'ZU  =', F9.2, '  ZL  =', F9.2, '  ZR  =', F9.2,
     &     '  VOT =', F9.2, '  NC  =', I9 /
     &   1X, 'XL1 =', F9.2, '  XL2 =', F9.2, '  XL3 =', F9.2,
     &     '  XL4 =', F9.2, '  XL5 =', F9.2 /
     &   1X, 'XK1 =', F9.3, '  XK2 =', F9.3, '  XK3 =', F9.3,
     &     '  XK4 =', F9.3, '  A   =', F9.3 /
     &   1X, 'B*  =', F9.3, '  C   =', F9.3, '  D   =', F9.3,
     &     '  E   =', F9.3, '  F   =', F9.3 /
     &   1X, 'TIME STEP', F9.3, ' SEC,', I4, ' CORRECTOR LOOPS')
      CALL PUTTOP(LINE(1))
      DO I = 2, 7
         CALL PUTLIN(LINE(I))
      END DO
      END

C     A table of the history's variables K1 to K2 against time.
      SUBROUTINE COLUMN(HIST, K1, K2)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL HIST(NVAR,*), ROW(NVAR)
      INTEGER K1, K2, I, K, PLACES(2:NVAR)
      CHARACTER NAMES(2:NVAR)*4, UNITS(2:NVAR)*6, FORM*80, LINE*100
      SAVE NAMES, UNITS, PLACES
      DATA NAMES /' XBB', ' XCC', ' XKV', '   V', '   Q', '   Z',
     &            '  RR', '   H', '  ZW', '  ZV', ' PVC', '  CI',
     &            '  VH', ' HL1', ' HL2', ' HLV', ' HL3', ' HL4',
     &            ' HLT', '  HI', '  DV', 'DV32'/
      DATA UNITS /3*' ', 'FT/SEC', '   CFS', '    FT',
     &            'FT/MIN', 4*'    FT', ' ', 8*'    FT', 2*'FT/SEC'/
      DATA PLACES /3*3, 2, 0, 2, 5*2, 3, 8*3, 2*5/

      CALL PUTLIN(' ')
      WRITE (LINE, 10) 'I', 'XT', (NAMES(K), K = K1, K2)
      CALL PUTLIN(LINE)
      WRITE (LINE, 10) ' ', 'MIN', (UNITS(K), K = K1, K2)
      CALL PUTLIN(LINE)
   10 FORMAT (1X, A6, A8, 6A11)

      WRITE (FORM, '(A,6(A,I1))') '(RC,1X,I6,F8.3',
     &     (',F11.', PLACES(K), K = K1, K2)
      FORM(LEN(FORM):) = ')'
      DO I = 1, NROWS
         DO K = K1, K2
            ROW(K) = HIST(K,I) + 0.
C           A flow that rounds to no whole cfs is printed unsigned.
            IF (PLACES(K) .EQ. 0 .AND. ABS(ROW(K)) .LT. .5) ROW(K) = 0.
         END DO
         WRITE (LINE, FORM) I, HIST(1,I)+0., (ROW(K), K = K1, K2)
         CALL PUTLIN(LINE)
      END DO
      END

C     The results of paragraph 33, the filling time and the least index.
      SUBROUTINE SUMMRY(HIST, DT)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL HIST(NVAR,*), DT, XKT

      CALL PUTLIN(' ')
      WRITE (*, 10) XKT()+0.
      IF (IFULL .GT. 0) WRITE (*, 20) IFULL
      WRITE (*, 30) ZOT+0.
      IF (IFULL .GT. 0) WRITE (*, 40) TFULL+0., TFULL/60.+0.
      IF (NROWS .GT. 1) WRITE (*, 50) CIMIN+0., (IMIN-1)*DT+0.,
     &     100.*HIST(2,IMIN)+0.

   10 FORMAT (RC, 1X, 'XKT =', F10.3, 4X,
     &   'SUM OF THE LOSS COEFFICIENTS')
   20 FORMAT (1X, 'I   =', I10, 4X,
     &   'FULL BETWEEN (I-2) AND (I-1) TIME STEPS')
   30 FORMAT (RC, 1X, 'ZOT =', F10.2, 4X,
     &   'OVERFILL AT THE LAST STEP, FT')
   40 FORMAT (RC, 1X, 'FILLING TIME', F10.1, ' SEC =', F8.2,
     &   ' MIN, INTERPOLATED')
   50 FORMAT (RC, 1X, 'LEAST CAVITATION INDEX', F10.3, ' AT', F8.1,
     &   ' SEC, VALVE', F6.1, ' PERCENT OPEN')
      END
