C     FLOCK: filling of a navigation lock, reconstructed from equations
C     B1-B15 of EM 1110-2-1610 (1975). Nothing here reads or writes.
C     Results are compared bit for bit: do not reorder the arithmetic.

C     Fill the lock in /LOCKD/ for at most NSTEPS steps of DT, each with
C     LOOPS corrector loops. The summary goes to /RESULT/, and the rows
C     go to HIST only if KEEP is true.
      SUBROUTINE FLOCK(DT, NSTEPS, LOOPS, KEEP, HIST)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL DT, HIST(NVAR,*)
      INTEGER NSTEPS, LOOPS
      LOGICAL KEEP
      REAL AL, QV, RDT, XI, TV, XKC, V, Z, DV, DV32, HI, VH, ZV, PVC, CI
      REAL XBB, XCC, XKV, W, XBBN, XCCN, XKVN, WN
      REAL VEST, ZEST, ZPREV, DVP, DVNEW, HINEW, HEAD, JET, VHJ
      INTEGER I, LOOP
      LOGICAL ROOT, OK, WIDE

      AL = XL4*XL5
      QV = NC*XL2*XL3
      RDT = QV/AL*DT
      XI = XL1/(32.2*DT)
      TV = 60.*VOT
      XKC = XK1 + XK2 + XK3 + XK4

      I = 1
      V = 0.
      Z = ZL
      ISTOP = 0
      IFULL = 0
      IF (Z .GE. ZU) IFULL = 1
      TFULL = 0.
      IMIN = 1
      CIMIN = 10000.
      IF (KEEP) THEN
         CALL VALVE(0., TV, XBB, XCC, XKV, WIDE)
         CALL STORE(HIST(1,1), 0., XBB, XCC, XKV, V, Z, ZL, 10000.,
     &        0., 0., 0.)
      END IF

C     B7 looks a row ahead, so the valve (the names ending in N) does.
      CALL VALVE(DT, TV, XBBN, XCCN, XKVN, WIDE)
      WN = 64.4/(XKC+XKVN)

      DO WHILE (ISTOP .EQ. 0 .AND. I .LE. NSTEPS)
         XBB = XBBN
         XCC = XCCN
         XKV = XKVN
         W = WN
         IF (.NOT. WIDE) THEN
            CALL VALVE((I+1)*DT, TV, XBBN, XCCN, XKVN, WIDE)
            WN = 64.4/(XKC+XKVN)
         END IF

C        Predictor, B6.
         HEAD = ZU - Z - RDT*V
         OK = ROOT(V, W, RDT/2.+XI, HEAD, DV)
         IF (OK) THEN
            HI = XI*DV
            DV32 = 0.

C           Look-ahead, B7, and corrector, B8. An imaginary root leaves
C           the last complete estimate standing.
            LOOP = 0
            DO WHILE (OK .AND. LOOP .LT. LOOPS)
               LOOP = LOOP + 1
               VEST = V + DV
               ZEST = Z + RDT*(V+DV/2.)
               OK = ROOT(VEST, WN, RDT/2.+XI, ZU-ZEST-RDT*VEST, DVP)
               IF (OK) THEN
                  HINEW = XI*(DV+DVP)/2.
                  OK = ROOT(V, W, RDT/2., HEAD-HINEW, DVNEW)
                  IF (OK) THEN
                     HI = HINEW
                     DV32 = DVNEW - DV
                     DV = DVNEW
                  END IF
               END IF
            END DO

C           Continuity, B5.
            I = I + 1
            ZPREV = Z
            Z = Z + RDT*(V+DV/2.)
            V = V + DV
            IF (IFULL .EQ. 0 .AND. Z .GE. ZU) THEN
               IFULL = I
               TFULL = (I-2+(ZU-ZPREV)/(Z-ZPREV))*DT
            END IF

C           The jet below the valve, B12 and B13.
            VH = V*V/64.4
            JET = XCC*XBB
            VHJ = VH/(JET*JET)
            ZV = ZU - (XK1+XK2)*VH - VHJ
            PVC = ZV - ZR
            IF (VHJ .GT. 0.) THEN
               CI = (PVC+33.+XL3*(1.-JET))/VHJ
            ELSE
               CI = 10000.
            END IF
            IF (I .EQ. 2 .OR. CI .LT. CIMIN) THEN
               IMIN = I
               CIMIN = CI
            END IF

            IF (KEEP) CALL STORE(HIST(1,I), (I-1)*DT, XBB, XCC, XKV,
     &           V, Z, ZV, CI, HI, DV, DV32)
         END IF
         IF (.NOT. OK .OR. V .LT. 0.) ISTOP = 1
      END DO
      NROWS = I
      ZOT = Z - ZU
      END

C     The larger root DV of (V+DV)**2 = W*(HEAD-SLOPE*DV), the form that
C     B6, B7 and B8 share. False, with DV unchanged, if it is imaginary.
      LOGICAL FUNCTION ROOT(V, W, SLOPE, HEAD, DV)
      IMPLICIT NONE
      REAL V, W, SLOPE, HEAD, DV, P, DISC

      P = 2.*V + W*SLOPE
      DISC = P*P - 4.*(V*V-W*HEAD)
      ROOT = DISC .GE. 0.
      IF (ROOT) DV = (SQRT(DISC)-P)/2.
      END

C     Opening XBB (B9), loss XKV (B10, B11) and contraction XCC (B14,
C     B15) at time T. WIDE says that they will not change again.
      SUBROUTINE VALVE(T, TV, XBB, XCC, XKV, WIDE)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL T, TV, XBB, XCC, XKV, S, PI
      LOGICAL WIDE
      PARAMETER (PI=3.14159265358979323846)

      WIDE = T .GE. TV
      IF (WIDE) THEN
         XBB = 1.
      ELSE
         S = T/TV
         XBB = S - A*SIN(PI*S)
      END IF

      IF (XBB .LE. 0.) THEN
         XKV = 10000.
      ELSE IF (XBB .LT. .2) THEN
         XKV = .04*10.**(B-.2*C)/(XBB*XBB)
      ELSE
         XKV = 10.**(B-C*XBB)
      END IF

C     The memorandum changes over at .2, but its curves meet at .3 and
C     Table C-1 was computed that way.
      IF (XBB .LE. .3) THEN
         XCC = D + (E-D)*COS(PI*XBB/.6)
      ELSE
         XCC = F - (F-D)*COS(PI*(XBB-.3)/1.4)
      END IF
      END

C     One row of the history: the output variables of paragraph 34 in
C     the order of the printed tables, then DV and DV32.
      SUBROUTINE STORE(ROW, T, XBB, XCC, XKV, V, Z, ZV, CI, HI, DV,
     &     DV32)
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL ROW(NVAR), T, XBB, XCC, XKV, V, Z, ZV, CI, HI, DV, DV32
      REAL Q, VH

      Q = NC*XL2*XL3*V
      VH = V*V/64.4
      ROW(1) = T/60.
      ROW(2) = XBB
      ROW(3) = XCC
      ROW(4) = XKV
      ROW(5) = V
      ROW(6) = Q
      ROW(7) = Z
      ROW(8) = Q/(XL4*XL5)*60.
      ROW(9) = ZU - Z
      ROW(10) = ZU - (1.+XK1+XK2)*VH
      ROW(11) = ZV
      ROW(12) = ZV - ZR
      ROW(13) = CI
      ROW(14) = VH
      ROW(15) = XK1*VH
      ROW(16) = XK2*VH
      ROW(17) = XKV*VH
      ROW(18) = XK3*VH
      ROW(19) = XK4*VH
      ROW(20) = (XK1+XK2+XK3+XK4+XKV)*VH
      ROW(21) = HI
      ROW(22) = DV
      ROW(23) = DV32
      END

C     Sum of the loss coefficients with the valve fully open.
      REAL FUNCTION XKT()
      IMPLICIT NONE
      INCLUDE 'flock.inc'
      REAL XBB, XCC, XKV
      LOGICAL WIDE

      CALL VALVE(1., 1., XBB, XCC, XKV, WIDE)
      XKT = XK1 + XK2 + XK3 + XK4 + XKV
      END
