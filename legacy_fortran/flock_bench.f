C     Time FLOCK over many locks, keeping no history. The sums of the
C     summaries show that the work was done, and done alike.
      PROGRAM FLTIME
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      INTEGER MAXN
      PARAMETER (MAXN=1000000)
      REAL CASES(21,MAXN), UNUSED(NVAR,1), SUMT, SUMZ, SUMCI
      INTEGER N, I, K
      INTEGER*8 START, FINISH, RATE
      SAVE CASES

      READ (*, *) N
      IF (N .GT. MAXN) CALL REFUSE('flock_bench: over 1000000 cases')
      DO I = 1, N
         READ (*, *) (CASES(K,I), K = 1, 21)
      END DO

      SUMT = 0.
      SUMZ = 0.
      SUMCI = 0.
      CALL SYSTEM_CLOCK(START, RATE)
      DO I = 1, N
         CALL LOAD(CASES(1,I))
         CALL FLOCK(CASES(21,I), MAXSTP, 3, .FALSE., UNUSED)
         SUMT = SUMT + TFULL
         SUMZ = SUMZ + ZOT
         SUMCI = SUMCI + CIMIN
      END DO
      CALL SYSTEM_CLOCK(FINISH)

      WRITE (*, '(1P,4E25.16)') REAL(FINISH-START)/REAL(RATE),
     &     SUMT, SUMZ, SUMCI
      END

C     Put one line of input into /LOCKD/.
      SUBROUTINE LOAD(P)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL P(20)

      ZU = P(1)
      ZL = P(2)
      ZR = P(3)
      VOT = P(4)
      NC = NINT(P(5))
      XL1 = P(6)
      XL2 = P(7)
      XL3 = P(8)
      XL4 = P(9)
      XL5 = P(10)
      XK1 = P(11)
      XK2 = P(12)
      XK3 = P(13)
      XK4 = P(14)
      A = P(15)
      B = P(16)
      C = P(17)
      D = P(18)
      E = P(19)
      F = P(20)
      END
