C     AIRFLOW: cards on standard input, pages on standard output and the
C     history in fort.7. The argument "state" adds the state records.
C     Adding 0. to a printed value takes the sign off a negative zero.
      PROGRAM AFMAIN
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL CARD(8), HIST(NPRINT,2*NROW-1)
      CHARACTER TITLE*72, OPTION*16
      INTEGER NDECK, NPASS, LAST, ISTOP, NHIST, I, K
      LOGICAL AFREAD

      CALL GET_COMMAND_ARGUMENT(1, OPTION)
      NDECK = 0
      DO WHILE (AFREAD(CARD, TITLE))
         NDECK = NDECK + 1
         CALL AFINIT(CARD)
         NHIST = 0
         NPASS = 0
         ISTOP = 0
         DO WHILE (ISTOP .EQ. 0 .AND. NPASS .LT. 2)
            NPASS = NPASS + 1
            CALL AFPASS(NPASS, LAST, ISTOP)
            CALL FLOWS(TITLE, LAST, ISTOP)
            CALL HEADS(TITLE, LAST, ISTOP)
            CALL AIRS(TITLE, LAST, ISTOP)
            IF (OPTION .EQ. 'state' .AND. LAST .GT. 0) CALL STATE(LAST)
C           Row 1 of pass 2 repeats the last row of pass 1.
            DO I = NPASS, LAST
               NHIST = NHIST + 1
               DO K = 1, NPRINT
                  HIST(K,NHIST) = TABLE(I,K)
               END DO
            END DO
         END DO
         CALL PUTHIS(NDECK, ISTOP, HIST, NPRINT, NHIST)
      END DO
      END

C     Read one deck; false at the end of the input.
      LOGICAL FUNCTION AFREAD(CARD, TITLE)
      IMPLICIT NONE
      REAL CARD(8)
      CHARACTER*72 TITLE
      INTEGER IOS

      READ (*, '(8F8.4)', IOSTAT=IOS) CARD
      IF (IOS .GT. 0) CALL REFUSE('airflow: data card is not 8F8.4')
      IF (IOS .EQ. 0) READ (*, '(A72)', IOSTAT=IOS) TITLE
      AFREAD = IOS .EQ. 0
      END

C     The heading of every page.
      SUBROUTINE BANNER(TITLE)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      CHARACTER TITLE*72, LINE(7)*80
      INTEGER I

      WRITE (LINE, 10) PATM+0., SPWTA+0.
   10 FORMAT (RC, '1', 8X,
     &   ' COMPUTATION OF AIR FLOW INTO THE GATE CHAMBER DURING AN' /
     &   16X, ' EMERGENCY GATE CLOSURE IN THE PENSTOCK-' /
     &   27X, ' INTAKE STRUCTURE' /
     &   27X, ' MORROW POINT DAM' //
     &   8X, ' ATMOSPHERIC PRESSURE ', 12X, ' SPECIFIC WEIGHT OF AIR ' /
     &   13X, F6.2, ' PSI ', 23X, F6.4, ' LB/CU.FT. ')
      CALL PUTTOP(LINE(1))
      DO I = 2, 6
         CALL PUTLIN(LINE(I))
      END DO
      CALL PUTNUM(LINE(7))
      CALL PUTLIN(' ')
      CALL PUTLIN(TITLE)
      CALL PUTLIN(' ')
      CALL PUTLIN(' ')
      END

C     The vapor-pressure line, its time INDENT columns from the left.
      SUBROUTINE VAPLIN(INDENT, TIME)
      IMPLICIT NONE
      INTEGER INDENT
      REAL TIME
      CHARACTER*80 LINE

      LINE = ' '
      WRITE (LINE(INDENT+1:), '(RC,F8.1,5X,A)') TIME+0.,
     &     ' VAPOR PRESSURE FORMED IN GATE CHAMBER'
      CALL PUTNUM(LINE)
      END

C     First page of a pass: discharges, level and air velocities.
      SUBROUTINE FLOWS(TITLE, LAST, ISTOP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      CHARACTER TITLE*72, LINE*80
      INTEGER LAST, ISTOP, I, K

      CALL BANNER(TITLE)
      CALL PUTLIN('     '//'  TIME      Q       Q       Q   '//
     &                     '   WS     GATE    INLET  OUTLET ')
      CALL PUTLIN('     '//'          GATE     RES  PENSTOCK'//
     &                     '  ELEV   CHAMBER AIR VEL AIR VEL')
      CALL PUTLIN('     '//'         CHAMBER                '//
     &                     '           PRESS                ')
      CALL PUTLIN('     '//'  (SEC)   (CFS)   (CFS)   (CFS) '//
     &                     '         (PSIA) (FT/SEC)(FT/SEC)')
      CALL PUTLIN(' ')
      DO I = 1, LAST
         WRITE (LINE, '(RC,4X,4F8.1,F8.2,1X,F8.3,2F8.1)')
     &        (TABLE(I,K)+0., K = 1, 8)
         CALL PUTNUM(LINE)
      END DO
      IF (ISTOP .EQ. 1) CALL VAPLIN(4, T(LAST+1))
      END

C     Second page: heads, gate and inertia.
      SUBROUTINE HEADS(TITLE, LAST, ISTOP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      CHARACTER TITLE*72, LINE*80
      INTEGER LAST, ISTOP, I, K

      CALL BANNER(TITLE)
      CALL PUTLIN('        '//
     &     '  TIME    PRESS PENSTOCK  GATE   COEFF    INERTIAL TERMS')
      CALL PUTLIN('        '//
     &     '          AT 3   PRESS   OPENING DISCH.   GATE  PENSTOCK')
      CALL PUTLIN('        '//
     &     '  (SEC)   (FT)    (FT)    (0/0) ')
      CALL PUTLIN(' ')
      DO I = 1, LAST
         WRITE (LINE, '(RC,7X,F8.1,2F8.2,F8.1,3F8.4)')
     &        T(I)+0., (TABLE(I,K)+0., K = 9, 14)
         CALL PUTNUM(LINE)
      END DO
      IF (ISTOP .EQ. 1) CALL VAPLIN(7, T(LAST+1))
      END

C     Third page: the air.
      SUBROUTINE AIRS(TITLE, LAST, ISTOP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      CHARACTER TITLE*72, LINE*80
      INTEGER LAST, ISTOP, I, K

      CALL BANNER(TITLE)
      CALL PUTLIN('        '//
     &     '  TIME  MACH NO.MACH NO.SPECIFICSPECIFICAIR FLOWACCURACY')
      CALL PUTLIN('        '//
     &     '           AT      AT    WEIGHT  VOLUME   RATE  OF PRESS')
      CALL PUTLIN('        '//
     &     '          INLET  OUTLET  OF AIR  OF AIR           CALC. ')
      CALL PUTLIN('        '//
     &     '  (SEC)                 LB/CU FTCU FT/LBLBM/SEC   (PSI) ')
      CALL PUTLIN(' ')
      DO I = 1, LAST
         WRITE (LINE, '(RC,7X,F8.1,3F8.4,2F8.2,F8.4)')
     &        T(I)+0., (TABLE(I,K)+0., K = 15, 20)
         CALL PUTNUM(LINE)
      END DO
      IF (ISTOP .EQ. 1) CALL VAPLIN(7, T(LAST+1))
      END

C     Row I at six figures, on a page of its own.
      SUBROUTINE STATE(I)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      CHARACTER*80 LINE(6)
      INTEGER I, K

      WRITE (LINE, '(RC,''1'',(9X,4E13.6))')
     &     QGA(I)+0., AR(I)+0., AP(I)+0., VP(I)+0.,
     &     VGC(I)+0., X(I)+0., Y(I)+0., AS(I)+0.,
     &     AGC(I)+0., VIN(I)+0., VOUT(I)+0., PGA(I)+0.,
     &     CA(I)+0., ENRTAP(I)+0., ERTAGC(I)+0., PA(I)+0.,
     &     MACHA(I)+0., MACHGA(I)+0., SPWTAG(I)+0., SPVOL(I)+0.,
     &     WTFLA(I)+0., CKB(I)+0.
      CALL NOZERO(LINE(1))
      CALL PUTTOP(LINE(1))
      DO K = 2, 6
         CALL PUTNUM(LINE(K))
      END DO
      END
