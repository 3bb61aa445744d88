C     The line printer and the history file, shared by all programs.

C     Print one record, first column included, without trailing blanks.
      SUBROUTINE PUTLIN(LINE)
      IMPLICIT NONE
      CHARACTER*(*) LINE

      WRITE (*, '(A)') LINE(1:LEN_TRIM(LINE))
      END

C     Print a record whose first column is the control character 1.
      SUBROUTINE PUTTOP(LINE)
      IMPLICIT NONE
      CHARACTER*(*) LINE

      CALL PUTLIN(CHAR(12)//' '//LINE(2:))
      END

C     Turn 0.5 into .5 and -0.5 into -.5, as the 1968 machines printed
C     them. TEXT must begin at the start of a field.
      SUBROUTINE NOZERO(TEXT)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      INTEGER I

      IF (TEXT(1:2) .EQ. '0.') TEXT(1:1) = ' '
      DO I = 1, LEN(TEXT) - 2
         IF (TEXT(I:I+2) .EQ. ' 0.') TEXT(I:I+2) = '  .'
         IF (TEXT(I:I+2) .EQ. '-0.') TEXT(I:I+2) = ' -.'
      END DO
      END

C     Print a record of numbers without their leading zeros.
      SUBROUTINE PUTNUM(LINE)
      IMPLICIT NONE
      CHARACTER*(*) LINE

      CALL NOZERO(LINE)
      CALL PUTLIN(LINE)
      END

C     Write one deck's rows to fort.7 as bit patterns, so that they can
C     be compared with no decimal conversion in between.
      SUBROUTINE PUTHIS(NDECK, ISTOP, HIST, NVAR, NROWS)
      IMPLICIT NONE
      INTEGER NDECK, ISTOP, NVAR, NROWS, I, K
      REAL HIST(NVAR,*)

      IF (NDECK .EQ. 1) OPEN (7, FILE='fort.7', STATUS='REPLACE')
      WRITE (7, '(A,3(1X,I0))') 'DECK', NDECK, NROWS, ISTOP
      DO I = 1, NROWS
         WRITE (7, '(Z16.16,99(1X,Z16.16))') (HIST(K,I), K = 1, NVAR)
      END DO
      END

C     End the run on input that cannot be used.
      SUBROUTINE REFUSE(WHY)
      IMPLICIT NONE
      CHARACTER*(*) WHY

      WRITE (0, '(A)') WHY
      CALL EXIT(2)
      END
