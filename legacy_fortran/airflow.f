C     AIRFLOW: air drawn into the gate chamber at Morrow Point Dam
C     during an emergency gate closure, after HYD-584 (1968).
C
C     Call AFINIT once per deck, then AFPASS for pass 1 and, unless it
C     stopped, for pass 2. Nothing here reads or writes.
C
C     The order of the arithmetic is the original's and results are
C     compared bit for bit, so do not simplify the expressions. Tests
C     written .NOT.(A.LT.B) send a NaN down a chosen branch.

C     Start a deck from steady flow with the gate fully open.
      SUBROUTINE AFINIT(CARD)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL CARD(8), SQ, Z
      INTEGER I, K
      SQ(Z) = Z*Z

      DELT = CARD(1)
      PATM = CARD(2)
      SPWTA = CARD(3)
      AVENT = CARD(4)
      FRICT = CARD(5)
      GCR = CARD(6)
      PGCINC = CARD(7)
      MINC = CARD(8)

C     Some of these can be read before they are set. Clearing them
C     keeps one deck from affecting the next.
      DO K = 1, NCOL
         DO I = 1, NROW
            TABLE(I,K) = 0.
         END DO
      END DO
      PPFRST = 0.
      CKASAV = 0.
      CKA = 0.
      C = 0.
      PGO = 0.
      DELTIM = 0.
      DELTVX = 0.
      DELTVY = 0.

      PL = 471.
      FP = .009
      TLOSS = 82.75
      AU = 148.59
      AD = 46.61
      AREAP = 143.14
      AG = 222.13
      EK = .8

      CD = .9303049
      QR = AREAP*SQRT(405.*64.4/(TLOSS-1.+FP*PL/13.5+SQ(AREAP/AG/CD)))
      QP = QR
      PP = 91.75 - SQ(QR/AG/CD)/64.4
      WS = PP + 7073.25
      WSREF = WS
      HCOL = WSREF - 7113.

      AVOL = 1064647. - 148.59*WS
      WTAIR = SPWTA*AVOL
      ABSPGC = PATM
      PIN = PATM
      PGC = 2.30769*PATM
      CONST = PATM/SPWTA**1.4
      JFIRST = ATREST
      END

C     Fill the table for pass NPASS (1 or 2). LAST is the last good row.
C     ISTOP is 0 for a full pass, 1 if vapor pressure formed, at time
C     T(LAST+1), and 2 if the next row was not finite.
      SUBROUTINE AFPASS(NPASS, LAST, ISTOP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      INTEGER NPASS, LAST, ISTOP, K
      LOGICAL ROWOK, FINITE
      REAL Z
      FINITE(Z) = Z-Z .EQ. 0.

      J = 1
      IF (NPASS .EQ. 1) THEN
         CALL STEADY
      ELSE
         DO K = 1, NCOL
            TABLE(1,K) = TABLE(NROW,K)
         END DO
      END IF
C     Kept defect: pass 2 assumes that the surface is still in the
C     upper chamber, wherever pass 1 left it.
      JFIRST = INUPR

      ISTOP = 0
      IF (.NOT. ROWOK()) ISTOP = 2
      DO WHILE (ISTOP .EQ. 0 .AND. J .LT. NROW)
         J = J + 1
         CALL ADVANC
         IF (JFIRST .EQ. VAPOR) THEN
C           A NaN also fails the vapor test; tell the two apart.
            ISTOP = 2
            IF (FINITE(AS(J)) .AND. FINITE(ABSPGC)) ISTOP = 1
         ELSE
            CALL RECORD
            IF (.NOT. ROWOK()) ISTOP = 2
         END IF
      END DO
C     Vapor first met inside RECORD ends the run only in the last row.
      IF (ISTOP .EQ. 0 .AND. JFIRST .EQ. VAPOR) ISTOP = 1

      LAST = J
      IF (ISTOP .NE. 0) LAST = J - 1
      END

C     True if every printed value of row J is finite.
      LOGICAL FUNCTION ROWOK()
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      INTEGER K

      ROWOK = .TRUE.
      DO K = 1, NPRINT
         IF (TABLE(J,K)-TABLE(J,K) .NE. 0.) ROWOK = .FALSE.
      END DO
      END

C     Row 1. The columns not set here keep the zeros of AFINIT.
      SUBROUTINE STEADY
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL FUNCT1, FUNCT2, ACC

      AR(1) = QR
      AP(1) = QP
      VP(1) = AP(1)/143.14
      AS(1) = WS
      AGC(1) = ABSPGC
      ACC = FUNCT1(VP(1), VGC(1), T(1))
      ENRTAP(1) = ACC*PL/32.2*(-1.)
      ACC = FUNCT2(Y(1), VP(1), VGC(1))
      ERTAGC(1) = ACC*(WSREF-7113.+AU/AD*25.2)*(-1.)/32.2
      PGA(1) = PGO
      CA(1) = CD
      PA(1) = PP
      SPWTAG(1) = SPWTA
      SPVOL(1) = 1./SPWTA
      END

C     Move the water, then the air, from row J-1 to row J.
      SUBROUTINE ADVANC
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL WSTEST
      LOGICAL PENSTK, LOWER

C     Milne's predictor tells which section the step would end in.
      PENSTK = JFIRST .GE. ATPEN
      LOWER = .FALSE.
      IF (.NOT. PENSTK .AND. J .GT. 5) THEN
         WSTEST = AS(J-4)
     &        - 4.*DELT*(2.*VGC(J-1)-VGC(J-2)+2.*VGC(J-3))/3.
         PENSTK = WSTEST .LE. 7087.8
         LOWER = WSTEST .LE. 7113.
      END IF

      IF (PENSTK) THEN
         IF (JFIRST .LT. ATPEN .OR. JFIRST .GT. INPEN) THEN
            CALL REACH(7087.8)
            JFIRST = ATPEN
C           From here on X is measured from the crossing.
            WSREF = WS
            X(J) = 0.
            CALL AMACH(DELTIM)
         ELSE
            CALL RESYNC(ATPEN)
            CALL DE1(DELT)
            AS(J) = WS
            CALL AMACH(DELT)
            P3(J) = 2.30769*(ABSPGC-PATM)
         END IF
      ELSE IF (LOWER .AND. JFIRST .LT. ATLOWR) THEN
         CALL REACH(7113.)
         JFIRST = ATLOWR
         CALL AMACH(DELTIM)
      ELSE
         IF (LOWER) CALL RESYNC(ATLOWR)
         CALL DE2(DELT)
         CALL AMACH(DELT)
      END IF
      END

C     Take the short step DELTIM that brings the surface to LEVEL.
      SUBROUTINE REACH(LEVEL)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL LEVEL, FUNCT2, DROP, TOUT, VEL2
      INTEGER JN

      JN = J - 1
      DROP = AS(JN) - LEVEL
      TOUT = T(JN) + DROP/VGC(JN)
      VEL2 = VGC(JN) + FUNCT2(Y(JN), VP(JN), VGC(JN))*(TOUT-T(JN))
      DELTIM = DROP*2./(VEL2+VGC(JN))
      CALL DE2(DELTIM)
      END

C     After the short step that set JFIRST to AT, shorten one step to
C     get back on the printing interval, then restore DELT.
      SUBROUTINE RESYNC(AT)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      INTEGER AT

      IF (JFIRST .EQ. AT) THEN
         DELT = DELT - DELTIM
         JFIRST = AT + 1
      ELSE IF (JFIRST .EQ. AT+1) THEN
         DELT = DELT + DELTIM
         JFIRST = AT + 2
      END IF
      END

C     Complete row J from the state that ADVANC left.
      SUBROUTINE RECORD
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL FUNCT1, FUNCT2, FUNCT3, ACC, FLOWS

      CALL Q(QGA(J))
      AR(J) = QR
      AP(J) = QP
      AGC(J) = ABSPGC

      IF (JFIRST .GE. TOPEN) THEN
C        FUNCT3 moves WS, and the moved value is the one wanted.
         ACC = FUNCT3(X(J), VP(J), T(J))
         ENRTAP(J) = ACC*(6616.8-WS)/32.2
         ERTAGC(J) = 0.
      ELSE
         ACC = FUNCT1(VP(J), VGC(J), T(J))
         ENRTAP(J) = ACC*PL/32.2*(-1.)
         ACC = FUNCT2(Y(J), VP(J), VGC(J))
         IF (WS .LE. 7113.) THEN
            ERTAGC(J) = ACC*AU/AD*(WS-7087.8)*(-1.)/32.2
         ELSE
            ERTAGC(J) = ACC*(WS-7113.+AU/AD*25.2)*(-1.)/32.2
         END IF
      END IF

      FLOWS = WTFLA(J-1) + WTFLA(J)
      WTAIR = WTAIR + FLOWS*DELT/2.
      IF (JFIRST .EQ. ATLOWR .OR. JFIRST .EQ. ATPEN)
     &     WTAIR = WTAIR + FLOWS*(DELTIM-DELT)/2.
      SPWTAG(J) = WTAIR/AVOL
      SPVOL(J) = 1./SPWTAG(J)

      PGA(J) = PGO
      PA(J) = PP
      CA(J) = CD
      VOUT(J) = MACHGA(J)*SQRT(32.2*SPVOL(J)*1.4*AGC(J)*144.)
      IF (AGC(J) .GE. PATM) THEN
         VIN(J) = VOUT(J)
      ELSE
         VIN(J) = C*2449.4*SQRT(1.-(AGC(J)/PATM)**(2./7.))
      END IF
      CKB(J) = CKA
      END

C     Discharges of the penstock (QP), gate chamber (QGC) and gate (QR).
      SUBROUTINE Q(QGC)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL QGC

      QP = VP(J)*AREAP
      IF (JFIRST .LT. TOPEN) THEN
         IF (JFIRST .LT. TOLOWR) THEN
            QGC = VGC(J)*AU
         ELSE
            QGC = VGC(J)*AD
         END IF
         QR = QP - QGC
      ELSE
         QGC = 0.
         IF (WS .GE. 7073.25+13.5*PGO/100.) THEN
            QR = AG*CD*SQRT(64.4*(91.75-PP+PGC-2.30769*PATM))
         ELSE
C           FUNCT3 gives PGC the other sign, as in the original.
            QR = AG*CD*SQRT(64.4*(91.75-PGC+2.30769*PATM))
         END IF
      END IF
      END

C     Percent opening PGO and discharge coefficient CD at TIME.
      SUBROUTINE GATE(TIME)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL TIME, P2, P4

      PGO = 100. - GCR*TIME
      IF (PGO .LE. 0.) THEN
         PGO = 0.
         CD = 0.
      ELSE
         P2 = PGO*PGO
         P4 = P2*P2
         CD = 1.049E-4 + 7.062E-3*PGO - 5.830E-5*P2
     &        + 2.398E-6*(P2*PGO) - 3.578E-8*P4 + 1.987E-10*(P4*PGO)
      END IF
      END

C     Heads where the chamber joins the penstock, for velocities VX in
C     the penstock and VY down the chamber: PP in the penstock, P3(J) at
C     the foot of the chamber, and the velocity heads VHP and VHGC.
      SUBROUTINE JUNCT(VX, VY, VHP, VHGC)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL VX, VY, VHP, VHGC
      REAL AREA, VHFOOT, VHR, GAIN, BRANCH, PT, PVAPOR, SQ, CUBE, Z
      SQ(Z) = Z*Z
      CUBE(Z) = (Z*Z)*Z

      VHP = SQ(VX)/64.4
      VHGC = SQ(VY)/64.4
      IF (JFIRST .GE. TOLOWR) THEN
         AREA = AD
         VHFOOT = VHGC
      ELSE
         AREA = AU
         VHFOOT = VHGC*SQ(AU/AD)
      END IF

      VHR = SQ(VX-VY*AREA/AREAP)/64.4
      GAIN = VHR*(1.-SQ(AREAP/AG/CD))
      IF (VY .LT. 0.) THEN
C        A rising surface divides the flow instead of joining it.
         PP = 91.75 - VHP*(10.34*CUBE(ABS(AU*VY/AREAP/VX)-.18)
     &        + CUBE(.18)*10.34 + 1.) + GAIN
      ELSE
         PP = 91.75 - VHP*(2.-VHR/VHP) + GAIN
      END IF

      BRANCH = VHP*(4.*VY*AREA/VX/AREAP
     &     - (2.-SQ(AREAP/AD))*SQ(AREA*VY/AREAP/VX))
      PT = PP + BRANCH - VHFOOT - 13.5
      PVAPOR = .35 - 2.30769*PATM
      IF (.NOT. (PT .GT. PVAPOR)) THEN
         PT = PVAPOR
         PP = PT - BRANCH + VHFOOT + 13.5
         JFIRST = VAPOR
      END IF
      P3(J) = PT
      END

C     Acceleration in the penstock while the chamber holds water.
      REAL FUNCTION FUNCT1(VX, VY, TIME)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL VX, VY, TIME, VHP, VHGC

      CALL GATE(TIME)
      CALL JUNCT(VX, VY, VHP, VHGC)
      FUNCT1 = 32.2/PL*(PP-VHP*(TLOSS-1.+FP*PL/13.5)+313.25)
      END

C     Acceleration of the chamber's surface after it has dropped by
C     FALL. The gate is where the last call of FUNCT1 put it.
      REAL FUNCTION FUNCT2(FALL, VX, VY)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL FALL, VX, VY, VHP, VHGC, PT, RATIO2

      CALL JUNCT(VX, VY, VHP, VHGC)
      PT = P3(J)
      RATIO2 = (AU/AD)*(AU/AD)
      IF (VY .LT. 0.) THEN
         FUNCT2 = 32.2/(HCOL-FALL+(AU/AD)*26.25)
     &        *(PGC-2.30769*PATM-PT+HCOL-FALL+26.25
     &        -VHGC*(.5*RATIO2-1.))
      ELSE IF (JFIRST .GE. TOLOWR) THEN
         FUNCT2 = 32.2*AD/AU/(26.25+HCOL-FALL)
     &        *(PGC-2.30769*PATM+26.25+HCOL-FALL
     &        -VHGC*(HCOL+26.25-FALL)*FP/2.34*RATIO2-PT)
      ELSE
         FUNCT2 = 32.2/(HCOL-FALL+26.25*AU/AD)
     &        *(PGC-2.30769*PATM-PT+HCOL-FALL+26.25
     &        -VHGC*(RATIO2-1.+EK*RATIO2))
      END IF
      END

C     Acceleration in the penstock once the surface is inside it. Also
C     moves WS, PL and PP, so the number and order of calls matter.
      REAL FUNCTION FUNCT3(DIST, VX, TIME)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL DIST, VX, TIME, QRTST, DT, DQRDT, VOID, VHP, DWS, HLOSS

      CALL GATE(TIME)
      IF (WS .GT. 7073.25+13.5*PGO/100.) THEN
         QRTST = AG*CD*SQRT(64.4*(91.75-PP+PGC-2.30769*PATM))
      ELSE
         QRTST = AG*CD*SQRT(64.4*(91.75+PGC-2.30769*PATM))
      END IF

      DT = TIME - T(J-1)
      IF (.NOT. (DT .LE. 0.)) THEN
C        Kept defect: all the outflow since the crossing is set against
C        the inflow of this step alone.
         DQRDT = (QR-QRTST)/DT
         VOID = DIST*AREAP - (2.*QRTST-DQRDT*DT)*DT/2.
         WS = 7087.8 - VOID/496.9
         IF (WS .GE. 7087.8) WS = 7087.8
         IF (WS .LE. 7073.25) WS = 7073.25 - (VOID-7229.9)/143.14
      END IF

      IF (WS .LE. 7073.25) THEN
         PL = 1.14*WS - 7652.08
         DWS = WS - 6760.
      ELSE
         DWS = 313.25
      END IF
      VHP = VX*VX/64.4
      HLOSS = VHP*(TLOSS-1.+FP*PL/13.5)

C     The head at the crossing fades out over the first 14.55 ft.
      IF (JFIRST .EQ. TOPEN .AND. DT .LE. 1.E-30)
     &     PPFRST = HLOSS - DWS - ENRTAP(J-1)
      PP = 2.30769*(ABSPGC-PATM)
      IF (WS .GE. 7073.25) PP = (WS-7073.25)*PPFRST/14.55 + PP
      FUNCT3 = 32.2/PL*(PP-HLOSS+DWS)
      END

C     Mean of A over the first of its four intervals, from Newton's
C     forward differences. The last divisor is the original's.
      REAL FUNCTION FMEAN(A)
      IMPLICIT NONE
      REAL A(5), D1(4), D2(3), D3(2)
      INTEGER I

      DO I = 1, 4
         D1(I) = A(I+1) - A(I)
      END DO
      DO I = 1, 3
         D2(I) = D1(I+1) - D1(I)
      END DO
      DO I = 1, 2
         D3(I) = D2(I+1) - D2(I)
      END DO
      FMEAN = A(1) + D1(1)/2. - D2(1)/12. + D3(1)/24.
     &     - (D3(2)-D3(1))/40.
      END

C     Integrate penstock and chamber together over STEP, into row J:
C     four Runge-Kutta fifths, a correction, and an extrapolated fifth.
      SUBROUTINE DE2(STEP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL STEP, FUNCT1, FUNCT2, FMEAN
      REAL RT(5), RX(5), RY(5), VX(5), VY(5), F(5), G(5)
      REAL H, U, W, FC, GC
      REAL AK1, AK2, AK3, AK4, AL1, AL2, AL3, AL4
      REAL AM1, AM2, AM3, AM4, AP1, AP2, AP3, AP4
      INTEGER K

      H = STEP/5.
      RT(1) = T(J-1)
      RX(1) = X(J-1)
      RY(1) = Y(J-1)
      VX(1) = VP(J-1)
      VY(1) = VGC(J-1)
C     The surface speeds up as it enters the narrow section.
      IF (JFIRST .EQ. TOLOWR) VY(1) = VY(1)*AU/AD
      F(1) = FUNCT1(VX(1), VY(1), RT(1))
      G(1) = FUNCT2(RY(1), VX(1), VY(1))

      DO K = 1, 4
         AK1 = VX(K)*H
         AL1 = VY(K)*H
         AM1 = H*FUNCT1(VX(K), VY(K), RT(K))
         AP1 = H*FUNCT2(RY(K), VX(K), VY(K))

         U = VX(K) + AM1/2.
         W = VY(K) + AP1/2.
         AK2 = U*H
         AL2 = W*H
         AM2 = FUNCT1(U, W, RT(K)+H/2.)*H
         AP2 = FUNCT2(RY(K)+AL1/2., U, W)*H

         U = VX(K) + AM2/2.
         W = VY(K) + AP2/2.
         AK3 = U*H
         AL3 = W*H
         AM3 = FUNCT1(U, W, RT(K)+H/2.)*H
C        Kept defect: the position should advance by AL2/2, not AP2/2.
         AP3 = FUNCT2(RY(K)+AP2/2., U, W)*H

         U = VX(K) + AM3
         W = VY(K) + AP3
         AK4 = U*H
         AL4 = W*H
         AM4 = FUNCT1(U, W, RT(K)+H)*H
         AP4 = FUNCT2(RY(K)+AL3, U, W)*H

         DELTVX = (AM1+2.*AM2+2.*AM3+AM4)/6.
         DELTVY = (AP1+2.*AP2+2.*AP3+AP4)/6.
         RT(K+1) = RT(K) + H
         RX(K+1) = RX(K) + (AK1+2.*AK2+2.*AK3+AK4)/6.
         RY(K+1) = RY(K) + (AL1+2.*AL2+2.*AL3+AL4)/6.
         VX(K+1) = VX(K) + DELTVX
         VY(K+1) = VY(K) + DELTVY
         F(K+1) = FUNCT1(VX(K+1), VY(K+1), RT(K+1))
         G(K+1) = FUNCT2(RY(K+1), VX(K+1), VY(K+1))
      END DO

C     Correct point 2 by differences and the rest by Simpson's rule.
      VX(2) = VX(1) + H*FMEAN(F)
      VY(2) = VY(1) + H*FMEAN(G)
      RX(2) = RX(1) + H*(VX(1)+VX(2))/2.
      RY(2) = RY(1) + H*(VY(1)+VY(2))/2.
      DO K = 3, 5
         F(K-1) = FUNCT1(VX(K-1), VY(K-1), RT(K-1))
         G(K-1) = FUNCT2(RY(K-1), VX(K-1), VY(K-1))
         VX(K) = VX(K-2) + (F(K)+4.*F(K-1)+F(K-2))*H/3.
         VY(K) = VY(K-2) + (G(K)+4.*G(K-1)+G(K-2))*H/3.
         FC = FUNCT1(VX(K), VY(K), RT(K))
         GC = FUNCT2(RY(K), VX(K), VY(K))
         VX(K) = VX(K) + (FC-F(K))*H/3.
         VY(K) = VY(K) + (GC-G(K))*H/3.
         RX(K) = RX(K-1) + H*(VX(K)+VX(K-1))/2.
         RY(K) = RY(K-1) + H*(VY(K)+VY(K-1))/2.
         F(K) = FC
         G(K) = GC
      END DO

C     Predict the end of the step, then correct it once.
      T(J) = T(J-1) + STEP
      U = VX(4) + H*(2.*F(5)+(F(3)-2.*F(2)+F(1))/3.
     &     +F(5)-F(2)+3.*F(3)-3.*F(4))
      W = VY(4) + H*(2.*G(5)+(G(3)-2.*G(2)+G(1))/3.
     &     +G(5)-G(2)+3.*G(3)-3.*G(4))
      Y(J) = RY(4) + H*(2.*VY(5)+(W-2.*VY(5)+VY(4))/3.)
      FC = FUNCT1(U, W, T(J))
      GC = FUNCT2(Y(J), U, W)
      VP(J) = VX(4) + H*(F(4)+4.*F(5)+FC)/3.
      VGC(J) = VY(4) + H*(G(4)+4.*G(5)+GC)/3.
      X(J) = RX(4) + H*(VX(4)+4.*VX(5)+VP(J))/3.
      Y(J) = RY(4) + H*(VY(4)+4.*VY(5)+VGC(J))/3.

C     These calls bring the heads and the vapor test up to date.
      FC = FUNCT1(VP(J), VGC(J), T(J))
      GC = FUNCT2(Y(J), VP(J), VGC(J))
      AS(J) = WSREF - Y(J)
      WS = AS(J)
      END

C     Integrate the penstock alone over STEP, into row J, in the manner
C     of DE2 but with Runge-Kutta-Nystrom fifths.
      SUBROUTINE DE1(STEP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL STEP, FUNCT3, FMEAN
      REAL RT(5), RX(5), VX(5), F(5), H, XMID, AK1, AK2, AK3, AK4
      REAL AHEAD, A1, A2, A3, A4, A5
      INTEGER K
      AHEAD(A1,A2,A3,A4,A5) = 2.*A5+(A3-2.*A2+A1)/3.+A5-3.*A4+3.*A3-A2

      H = STEP/5.
      RT(1) = T(J-1)
      RX(1) = X(J-1)
      VX(1) = VP(J-1)
      F(1) = FUNCT3(RX(1), VX(1), RT(1))

      DO K = 1, 4
         AK1 = FUNCT3(RX(K), VX(K), RT(K))*H
         XMID = RX(K) + VX(K)*H/2. + AK1*H/8.
         AK2 = FUNCT3(XMID, VX(K)+AK1/2., RT(K)+H/2.)*H
         AK3 = FUNCT3(XMID, VX(K)+AK2/2., RT(K)+H/2.)*H
         AK4 = FUNCT3(RX(K)+VX(K)*H+AK3*H/2., VX(K)+AK3, RT(K)+H)*H
         DELTVX = (AK1+2.*AK2+2.*AK3+AK4)/6.
         RT(K+1) = RT(K) + H
         RX(K+1) = RX(K) + H*(VX(K)+(AK1+AK2+AK3)/6.)
         VX(K+1) = VX(K) + DELTVX
         F(K+1) = FUNCT3(RX(K+1), VX(K+1), RT(K+1))
      END DO

      RX(2) = RX(1) + H*FMEAN(VX)
      VX(2) = VX(1) + H*FMEAN(F)
      DO K = 3, 5
         F(K-1) = FUNCT3(RX(K-1), VX(K-1), RT(K-1))
         VX(K) = (F(K)+4.*F(K-1)+F(K-2))*H/3. + VX(K-2)
         RX(K) = (VX(K)+4.*VX(K-1)+VX(K-2))*H/3. + RX(K-2)
      END DO
      F(5) = FUNCT3(RX(5), VX(5), RT(5))

      T(J) = T(J-1) + STEP
      VP(J) = VX(4) + H*AHEAD(F(1), F(2), F(3), F(4), F(5))
      X(J) = RX(4) + H*AHEAD(VX(1), VX(2), VX(3), VX(4), VX(5))
C     This call moves WS to the end of the step.
      F(5) = FUNCT3(X(J), VP(J), T(J))
      END

C     Air flow at the end of STEP. The secant method adjusts the ideal
C     inlet Mach number M1I until the pressure at the end of the vent
C     equals that of the air expanding in the chamber. After 100 trials
C     the last one stands, and CKA shows how far off it is.
      SUBROUTINE AMACH(STEP)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL STEP, M1I, M1R, DM1I, MACHIN, MACHGC, AVOLU, PGCTST, PGCTRL
      REAL RATIO, RATIO3
      INTEGER NDO, NLUP, FLOW
      LOGICAL DONE

      AVOLU = 1064647. - AU*7113.
      IF (WS .LE. 7073.25) THEN
         AVOL = AVOLU + 25.2*AD + 7230. + (7073.25-WS)*AREAP
      ELSE IF (WS .LE. 7087.8) THEN
         AVOL = AVOLU + 25.2*AD + (7087.8-WS)*496.9
      ELSE IF (WS .LE. 7113.) THEN
         AVOL = AVOLU + (7113.-WS)*AD
      ELSE
         AVOL = 1064647. - AU*WS
      END IF

      MACHIN = MACHA(J-1)
      MACHGC = MACHGA(J-1)
      IF (MACHIN .LE. 1.E-30) MACHIN = .0001
      M1I = 2.*MACHIN
      DM1I = MACHIN/10.

      NLUP = 1
      NDO = 0
      DONE = .FALSE.
      DO WHILE (.NOT. DONE .AND. NDO .LT. 100)
         NDO = NDO + 1
         CALL MOUTH(M1I, M1I .LE. .001, M1R)
         MACHIN = M1R
         IF (MACHIN .GT. .0005) THEN
            CALL OUTLET(MACHIN, MACHGC, FLOW)
         ELSE
            MACHGC = MACHIN
            FLOW = SOLVED
         END IF
         IF (FLOW .EQ. CHOKED) THEN
            MACHGC = 1.
            CALL CHOKE(MACHIN, FLOW)
            IF (FLOW .NE. LOST) CALL MATCH(MACHIN, M1I, M1R)
         END IF

         IF (FLOW .NE. LOST) THEN
            PGCTST = (CONST*(2.*WTAIR+(WTFLA(J-1)+WTFLA(J))*STEP)**1.4)
     &           /(2.*AVOL)**1.4
C           Kept defect: both Mach numbers should be squared here.
            RATIO = (1.+.2*MACHGC)/(1.+.2*MACHIN)
            RATIO3 = (RATIO*RATIO)*RATIO
            PGCTRL = PIN*MACHIN/MACHGC*SQRT(RATIO3*RATIO3)
            CKA = PGCTRL - PGCTST
            ABSPGC = (PGCTRL+PGCTST)/2.
            PGC = 1.153845*(PGCTRL+PGCTST)
            DONE = ABS(CKA) .LE. PGCINC

            IF (.NOT. DONE) THEN
               IF (NDO .EQ. 1) THEN
                  IF (CKA .LE. 0.) DM1I = (-1.)*M1I/2.
               ELSE IF (NLUP .NE. 2) THEN
                  DM1I = CKA*DM1I/(CKASAV-CKA)
               END IF
               M1I = M1I + DM1I
               IF (M1I .LE. 1.E-30) THEN
                  FLOW = LOST
               ELSE
                  NLUP = 1
                  CKASAV = CKA
               END IF
            END IF
         END IF

C        Outward flow is not modelled: restart from ever nearer zero.
         IF (FLOW .EQ. LOST) THEN
            M1I = MINC/REAL(NLUP)
            DM1I = M1I
            NLUP = NLUP + 1
         END IF
      END DO
      MACHA(J) = M1R
      MACHGA(J) = MACHGC
      END

C     The vent's inlet at ideal Mach number M1I: real Mach number M1R,
C     discharge coefficient C, stagnation pressure PIN and flow
C     WTFLA(J). SLOW omits the loss, which is all rounding near Mach 0.
      SUBROUTINE MOUTH(M1I, SLOW, M1R)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL M1I, M1R, RC, R, M2, ROOT, ENT, TEMP
      LOGICAL SLOW

      RC = 1./1.2**3.5
      M2 = M1I*M1I
      R = 1./(1.+.2*M2)**3.5
      IF (R/RC .LE. 1.) THEN
         C = 1. - .5*(.72-.32*(1.-(R/RC)*(R/RC)))
      ELSE
         C = 1. - .5*(1.-.28*(1./R-1.)/(1./RC-1.))
      END IF
      ROOT = SQRT(1.+.8*(C*C)*(M2+.2*(M2*M2)))
      M1R = SQRT((-1.+ROOT)/.4)
      IF (SLOW) THEN
         ENT = 1.
      ELSE
         ENT = (C*M1I/M1R)**7.
      END IF
      PIN = ENT*PATM
      TEMP = 1. + .2*(M1R*M1R)
      WTFLA(J) = 5.925*AVENT*PATM*ENT*M1R/((TEMP*TEMP)*TEMP)
      END

C     Friction length fL/D that takes a flow from MACH to Mach 1.
      REAL FUNCTION FANNO(MACH)
      IMPLICIT NONE
      REAL MACH, M2

      M2 = MACH*MACH
      FANNO = (1.-M2)/(1.4*M2) + .857*LOG((1.2*M2)/(1.+.2*M2))
      END

C     Minus the derivative of FANNO.
      REAL FUNCTION SLOPE(MACH)
      IMPLICIT NONE
      REAL MACH, M2

      M2 = MACH*MACH
      SLOPE = (1.-M2)/(.7*(M2*MACH)+.14*((M2*M2)*MACH))
      END

C     Outlet Mach number MACHGC for MACHIN, starting from its old value.
      SUBROUTINE OUTLET(MACHIN, MACHGC, FLOW)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL MACHIN, MACHGC, FANNO, SLOPE, EQRH, CK
      INTEGER FLOW, K
      LOGICAL UP

      FLOW = SOLVED
      EQRH = FANNO(MACHIN)
      CK = EQRH - FANNO(MACHGC) - FRICT
      IF (CK .EQ. 0.) RETURN

C     Walk towards the root until the residual changes sign.
      UP = CK .LT. 0.
      K = 0
      DO WHILE (K .LE. 100 .AND. (UP .EQV. CK .LT. 0.))
         K = K + 1
         IF (UP) THEN
            MACHGC = MACHGC + .01
            IF (MACHGC .GE. 1.) THEN
               FLOW = CHOKED
               RETURN
            END IF
         ELSE
            MACHGC = MACHGC - .01
            IF (MACHGC .LE. 0.) MACHGC = (MACHGC+.01)/2.
         END IF
         CK = EQRH - FANNO(MACHGC) - FRICT
         IF (CK .EQ. 0.) RETURN
      END DO

C     Newton's method is safe only from below the root.
      IF (.NOT. (CK .LT. 0.)) THEN
         MACHGC = MACHGC - .01
         CK = EQRH - FANNO(MACHGC) - FRICT
      END IF
      DO K = 1, 100
         IF (ABS(CK/EQRH) .LE. MINC) RETURN
         MACHGC = MACHGC - CK/SLOPE(MACHGC)
         IF (MACHGC .LE. 0.) FLOW = LOST
         IF (MACHGC .GT. 1.) FLOW = CHOKED
         IF (FLOW .NE. SOLVED) RETURN
         CK = EQRH - FANNO(MACHGC) - FRICT
      END DO
      END

C     Inlet Mach number MACHIN that gives Mach 1 at the outlet. FLOW
C     becomes LOST if it lies below the first trial value.
      SUBROUTINE CHOKE(MACHIN, FLOW)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL MACHIN, FANNO, SLOPE, EXCESS
      INTEGER FLOW, N, K

      MACHIN = 0.
      DO N = 1, 100
         MACHIN = MACHIN + .05
         EXCESS = FANNO(MACHIN) - FRICT
         IF (EXCESS .EQ. 0.) RETURN
         IF (EXCESS .LT. 0.) THEN
            MACHIN = MACHIN - .05
            IF (MACHIN .LE. 0.) THEN
               FLOW = LOST
               RETURN
            END IF
            DO K = 1, 100
               EXCESS = FANNO(MACHIN) - FRICT
               IF (ABS(EXCESS) .LE. MINC) RETURN
               MACHIN = MACHIN - EXCESS/SLOPE(MACHIN)*(-1.)
            END DO
         END IF
      END DO
      END

C     Creep M1I towards the value at which M1R equals MACHIN. If fifty
C     steps of MINC/2 do not get there, the last trial stands.
      SUBROUTINE MATCH(MACHIN, M1I, M1R)
      IMPLICIT NONE
      INCLUDE 'airflow.inc'
      REAL MACHIN, M1I, M1R
      INTEGER K

      M1I = MACHIN + .3
      DO K = 1, 50
         CALL MOUTH(M1I, .FALSE., M1R)
         IF (ABS(M1R-MACHIN) .LE. MINC) RETURN
         M1I = M1I - MINC/2.
         IF (M1R .LE. MACHIN) M1I = M1I + MINC
      END DO
      END
