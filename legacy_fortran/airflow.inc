C     Storage shared by the AIRFLOW routines. The names are those of
C     HYD-584. Units are feet, seconds and pounds; pressures are in
C     feet of water, except PATM, ABSPGC, PIN and AGC, in psia.
      INTEGER NROW, NPRINT, NCOL
      PARAMETER (NROW=41, NPRINT=20, NCOL=24)

C     JFIRST says where the water surface is. Each change of section
C     takes a short step to the boundary (AT..), a second step to get
C     back on the printing interval (TO..), then whole steps (IN..).
      INTEGER ATREST, INUPR, ATLOWR, TOLOWR, INLOWR
      INTEGER ATPEN, TOPEN, INPEN, VAPOR
      PARAMETER (ATREST=1, INUPR=2, ATLOWR=3, TOLOWR=4, INLOWR=5)
      PARAMETER (ATPEN=6, TOPEN=7, INPEN=8, VAPOR=100)

C     Outcomes of the search for the Mach numbers in the vent.
      INTEGER SOLVED, CHOKED, LOST
      PARAMETER (SOLVED=0, CHOKED=1, LOST=2)

C     The data card. DELT is altered while the surface changes section.
      REAL DELT, PATM, SPWTA, AVENT, FRICT, GCR, PGCINC, MINC
      COMMON /DECK/ DELT, PATM, SPWTA, AVENT, FRICT, GCR, PGCINC, MINC

      REAL PL, FP, TLOSS, AU, AD, AREAP, AG, EK
      COMMON /PLANT/ PL, FP, TLOSS, AU, AD, AREAP, AG, EK

      REAL CD, PGO, WS, WSREF, HCOL, QR, QP, PP, PPFRST, DELTIM,
     &     DELTVX, DELTVY
      COMMON /WATER/ CD, PGO, WS, WSREF, HCOL, QR, QP, PP, PPFRST,
     &     DELTIM, DELTVX, DELTVY

      REAL ABSPGC, PGC, PIN, C, AVOL, WTAIR, CONST, CKA, CKASAV
      COMMON /AIR/ ABSPGC, PGC, PIN, C, AVOL, WTAIR, CONST, CKA, CKASAV

C     J is the row being computed.
      INTEGER J, JFIRST
      COMMON /STAGE/ J, JFIRST

C     One pass of results. TABLE views the same storage by column:
C     the NPRINT printed quantities, then the four that are integrated.
      REAL T(NROW), QGA(NROW), AR(NROW), AP(NROW), AS(NROW), AGC(NROW),
     &     VIN(NROW), VOUT(NROW), P3(NROW), PA(NROW), PGA(NROW),
     &     CA(NROW), ERTAGC(NROW), ENRTAP(NROW), MACHA(NROW),
     &     MACHGA(NROW), SPWTAG(NROW), SPVOL(NROW), WTFLA(NROW),
     &     CKB(NROW), X(NROW), Y(NROW), VP(NROW), VGC(NROW)
      COMMON /ROWS/ T, QGA, AR, AP, AS, AGC, VIN, VOUT, P3, PA, PGA,
     &     CA, ERTAGC, ENRTAP, MACHA, MACHGA, SPWTAG, SPVOL, WTFLA,
     &     CKB, X, Y, VP, VGC
      REAL TABLE(NROW,NCOL)
      EQUIVALENCE (TABLE(1,1), T(1))

      SAVE /DECK/, /PLANT/, /WATER/, /AIR/, /STAGE/, /ROWS/
