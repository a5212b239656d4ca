# make proof: check the Coq development, then test the C eliminator against it.
.PHONY: proof
proof:
	scripts/need proof
	proof/check.sh $(BUILD)/proof
	$(MAKE) $(BUILD)/varelim
	VARELIM_BUILD=$(BUILD) PYTHONPATH=proof/link /usr/bin/python3 -m pytest -q proof/link
