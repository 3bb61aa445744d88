C     INLET: compressible flow in the inlet region of an air vent, after
C     HYD-584 (1968). Decks on standard input, tables on standard output
C     and the history in fort.7. The order of the arithmetic is the
C     original's.
      PROGRAM INLET
      IMPLICIT NONE
      INTEGER NVAR, MAXN
      PARAMETER (NVAR=7, MAXN=100000)
      REAL AREA, K, T, GASCON, GRAV, CINC, PATM
      COMMON /VENT/ AREA, K, T, GASCON, GRAV, CINC, PATM
      REAL MACH(MAXN), HIST(NVAR,MAXN)
      INTEGER NDECK, N, I, IOS
      SAVE MACH, HIST

      NDECK = 0
      READ (*, *, IOSTAT=IOS) AREA, K, T, GASCON, GRAV, CINC, PATM
      DO WHILE (IOS .EQ. 0)
         NDECK = NDECK + 1
         READ (*, *) N
         IF (N .LT. 0 .OR. N .GT. MAXN)
     &        CALL REFUSE('inlet: the count must be 0 to 100000')
         READ (*, *) (MACH(I), I = 1, N)
         DO I = 1, N
            CALL INFLOW(MACH(I), HIST(1,I))
         END DO
         CALL INPAGE(HIST, N)
         CALL PUTHIS(NDECK, 0, HIST, NVAR, N)
         READ (*, *, IOSTAT=IOS) AREA, K, T, GASCON, GRAV, CINC, PATM
      END DO
      IF (IOS .GT. 0) CALL REFUSE('inlet: a deck starts with 7 numbers')
      END

C     One row of the table, for the ideal Mach number MACH2I.
      SUBROUTINE INFLOW(MACH2I, ROW)
      IMPLICIT NONE
      REAL MACH2I, ROW(7)
      REAL AREA, K, T, GASCON, GRAV, CINC, PATM
      COMMON /VENT/ AREA, K, T, GASCON, GRAV, CINC, PATM
      REAL POWER, CONKE, RC, R, CCOM, MACHSQ, MACH2R, CVEL, EXPENT
      REAL SQ, Z
      SQ(Z) = Z*Z

      POWER = K/(K-1.)
      CONKE = (K-1.)/2.
      RC = ((K+1.)/2.)**POWER
      R = (1.+CONKE*SQ(MACH2I))**POWER
C     The discharge coefficient changes law at the critical ratio RC.
      IF (R .LT. RC) THEN
         CCOM = 1. - (1.-CINC)*(1.-.7*(CINC-.1)*(R-1.)/(RC-1.))
      ELSE
         CCOM = 1. - (1.-CINC)
     &        *(1.-.7*(CINC-.1)-(.27+.1*CINC)*(1.-SQ(RC/R)))
      END IF
      MACHSQ = (-1.+SQRT(1.+2.*(K-1.)
     &     *(SQ(CCOM*MACH2I)*(1.+CONKE*SQ(MACH2I)))))/(K-1.)
      MACH2R = SQRT(MACHSQ)
      CVEL = MACHSQ/(CCOM*SQ(MACH2I))
      EXPENT = (CCOM/CVEL)**POWER

      ROW(1) = MACH2I
      ROW(2) = MACH2R
      ROW(3) = CCOM
      ROW(4) = CVEL
      ROW(5) = EXPENT
      ROW(6) = PATM*AREA/SQRT(GASCON*T/(K*GRAV))*EXPENT*MACH2R
     &     /(1.+CONKE*MACHSQ)**((K+1.)/(2.*(K-1.)))
      ROW(7) = 1./R
      END

      SUBROUTINE INPAGE(HIST, N)
      IMPLICIT NONE
      INTEGER N, I, K
      REAL HIST(7,*)
      CHARACTER*80 HEAD(7), LINE

      WRITE (HEAD, 10)
   10 FORMAT (24X, ' FLOW CONDITIONS IN THE' /
     &   21X, ' INLET REGION OF THE AIR DUCT' //
     &   1X, 'IDEAL MACH REAL MACHCOMP COEFFCOMP COEFF',
     &   '  ENTROPY   AIR FLO   PRESSURE' /
     &   1X, '  NUMBER    NUMBER   DISCHARGE  VELOCITY',
     &   ' EXPONENT   RATE ', 4X, ' RATIO' / ' ' / ' ')
      DO I = 1, 7
         CALL PUTLIN(HEAD(I))
      END DO
      DO I = 1, N
         WRITE (LINE, '(RC,1X,5E10.3,E10.4,E10.3)')
     &        (HIST(K,I)+0., K = 1, 7)
C        E10.4 fills its field, so no blank marks its leading zero.
         CALL NOZERO(LINE(52:))
         CALL PUTNUM(LINE)
      END DO
      END
