.PHONY: proof
proof: ## check the Coq proof, then test the C eliminator against it
	scripts/need proof build
	proof/check.sh $(BUILD)/proof
	$(MAKE) $(JOBS) $(BUILD)/varelim
	VARELIM_BUILD=$(BUILD) PYTHONPATH=proof/link $(PYTHON) -m pytest -q proof/link
