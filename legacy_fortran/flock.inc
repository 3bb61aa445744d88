C     Storage shared by the FLOCK routines. The names are those of
C     EM 1110-2-1610, Appendix B. Units are feet and seconds, except
C     VOT, in minutes.
      INTEGER NVAR, MAXSTP
      PARAMETER (NVAR=23, MAXSTP=100000)

C     The data file LOCKD.
      REAL ZU, ZL, ZR, VOT, XL1, XL2, XL3, XL4, XL5,
     &     XK1, XK2, XK3, XK4, A, B, C, D, E, F
      INTEGER NC
      COMMON /LOCKD/ ZU, ZL, ZR, VOT, XL1, XL2, XL3, XL4, XL5,
     &     XK1, XK2, XK3, XK4, A, B, C, D, E, F, NC

C     The summary of a run. IFULL and TFULL are 0 if the chamber never
C     filled. CIMIN, the least cavitation index, is that of row IMIN.
      REAL ZOT, TFULL, CIMIN
      INTEGER NROWS, ISTOP, IFULL, IMIN
      COMMON /RESULT/ ZOT, TFULL, CIMIN, NROWS, ISTOP, IFULL, IMIN

      SAVE /LOCKD/, /RESULT/
