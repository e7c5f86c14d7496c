//go:build !purego

#include "textflag.h"

// ADD adds the entry that byte b of the selector names in table b. A tile is 128 bytes.
#define ADD(b) \
	MOVBQZX b(SI), AX                   \
	SHLQ    $7, AX                      \
	VPXOR   (b*32768+0)(DX)(AX*1), Y0, Y0  \
	VPXOR   (b*32768+32)(DX)(AX*1), Y1, Y1 \
	VPXOR   (b*32768+64)(DX)(AX*1), Y2, Y2 \
	VPXOR   (b*32768+96)(DX)(AX*1), Y3, Y3

// func addSelectedAVX2(rows *tile, selectors *uint64, count int, t *tables)
TEXT ·addSelectedAVX2(SB), NOSPLIT, $0-32
	MOVQ rows+0(FP), DI
	MOVQ selectors+8(FP), SI
	MOVQ count+16(FP), CX
	MOVQ t+24(FP), DX

next:
	VMOVDQU 0(DI), Y0
	VMOVDQU 32(DI), Y1
	VMOVDQU 64(DI), Y2
	VMOVDQU 96(DI), Y3
	ADD(0)
	ADD(1)
	ADD(2)
	ADD(3)
	ADD(4)
	ADD(5)
	ADD(6)
	ADD(7)
	VMOVDQU Y0, 0(DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $8, SI
	DECQ    CX
	JNZ     next
	VZEROUPPER
	RET
