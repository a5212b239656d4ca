build/varelim: interp/main.c interp/knobs.c
	mkdir -p build
	$(CC) -o $@ interp/main.c
