OUT ?= build

# make's own default for FC is f77.
ifeq ($(origin FC),default)
FC = gfortran
endif

# 64-bit reals; no fused multiply-add and no vector math library, because
# either would change the last bit.
FFLAGS = -O2 -fdefault-real-8 -ffp-contract=off -fno-tree-vectorize

PROGRAMS = $(addprefix $(OUT)/,airflow inlet flock airflow_bench flock_bench)

all: $(PROGRAMS)

$(OUT)/airflow: airflow_print.f airflow.f airflow.inc
$(OUT)/airflow_bench: airflow_bench.f airflow.f airflow.inc
$(OUT)/inlet: inlet.f
$(OUT)/flock: flock_print.f flock.f flock.inc
$(OUT)/flock_bench: flock_bench.f flock.f flock.inc

$(PROGRAMS): printer.f Makefile
	@mkdir -p $(OUT)
	$(FC) $(FFLAGS) -o $@ $(filter %.f,$^)

clean:
	rm -f $(PROGRAMS)

.PHONY: all clean
