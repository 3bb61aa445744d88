C     Time AIRFLOW over many decks. The sum of the least chamber
C     pressures shows that the work was done, and done alike.
      PROGRAM AFTIME
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      INTEGER MAXN
      PARAMETER (MAXN=1000000)
      REAL CARDS(8,MAXN), LEAST, TOTAL
      INTEGER N, ICASE, NPASS, LAST, ISTOP, I
      INTEGER*8 START, FINISH, RATE
      SAVE CARDS

      READ (*, *) N
      IF (N .GT. MAXN) CALL REFUSE('airflow_bench: over 1000000 cases')
      DO ICASE = 1, N
         READ (*, *) (CARDS(I,ICASE), I = 1, 8)
      END DO

      TOTAL = 0.
      CALL SYSTEM_CLOCK(START, RATE)
      DO ICASE = 1, N
         CALL AFINIT(CARDS(1,ICASE))
         LEAST = PATM
         NPASS = 0
         ISTOP = 0
         DO WHILE (ISTOP .EQ. 0 .AND. NPASS .LT. 2)
            NPASS = NPASS + 1
            CALL AFPASS(NPASS, LAST, ISTOP)
            DO I = 2, LAST
               IF (AGC(I) .LT. LEAST) LEAST = AGC(I)
            END DO
         END DO
         TOTAL = TOTAL + LEAST
      END DO
      CALL SYSTEM_CLOCK(FINISH)

      WRITE (*, '(1P,2E25.16)') REAL(FINISH-START)/REAL(RATE), TOTAL
      END
