# `make demo`, `make test` and `make bench` do all their own set-up.
.DEFAULT_GOAL := lib

include $(wildcard capi/rules.mk python/rules.mk r/rules.mk bench/rules.mk)
