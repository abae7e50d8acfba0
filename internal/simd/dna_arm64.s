#include "go_asm.h"
#include "neon_arm64.h"

#define IS_LETTER(v) NIBBLES(v, V18, V16, V17); VCMTST V4.B16, v.B16, v.B16

// func lettersNEON(dst, src *byte, last int, nibbles *[32]byte, eol byte) (written, read, lines int)
//
// A step copies 64 bytes and then visits those that are no letters: in a FASTA
// file, about one. It closes each gap by copying again what follows it.
TEXT ·lettersNEON(SB), NOSPLIT, $0-64
	MOVD  dst+0(FP), R0
	MOVD  src+8(FP), R1
	MOVD  last+16(FP), R2
	MOVD  nibbles+24(FP), R3
	MOVBU eol+32(FP), R4
	ADD   R1, R2
	ADD   $16, R3, R5
	MOVD  ZR, R6
	VLD1  (R3), [V16.B16, V17.B16]
	VMOVI $0x3F, V18.B16           // the classes of letters
	VAND  V18.B16, V16.B16, V16.B16
	VMOVI $15, V18.B16
	WEIGHTS(V19)

step:
	LOAD(R1)
	STORE(R0)
	EACH(IS_LETTER)
	MASK(V19, R7)
	MVN R7, R7
	CBZ R7, next

gap:
	MOVD    R7, R8
	FIRST(R8)
	ADD     R8, R1, R9
	ADD     R8, R0, R10
	MOVBU.P 1(R9), R11
	AND     $15, R11, R12
	LSR     $4, R11, R13
	MOVBU   (R3)(R12), R12
	MOVBU   (R5)(R13), R13
	TST     R12, R13
	BEQ     stop
	CMP     R4, R11
	CINC    EQ, R6, R6
	LOAD(R9)
	STORE(R10)
	SUB     $1, R0
	SUB     $1, R7, R8
	ANDS    R8, R7
	BNE     gap

next:
	ADD  $64, R0
	ADD  $64, R1
	CMP  R2, R1
	BLS  step
	MOVD ZR, R8

stop:
	ADD  R8, R0
	ADD  R8, R1
	MOVD dst+0(FP), R2
	MOVD src+8(FP), R3
	SUB  R2, R0
	SUB  R3, R1
	MOVD R0, written+40(FP)
	MOVD R1, read+48(FP)
	MOVD R6, lines+56(FP)
	RET

// TRANSLATE starts from the entry for a space, which stays for the bytes that
// fall in neither half of the printable range.
#define TRANSLATE(v) \
	VSUB V22.B16, v.B16, V4.B16;                     \
	VSUB V23.B16, v.B16, V5.B16;                     \
	VMOV V24.B16, v.B16;                             \
	VTBX V4.B16, [V16.B16, V17.B16, V18.B16], v.B16; \
	VTBX V5.B16, [V19.B16, V20.B16, V21.B16], v.B16

// func translateVector(dst, src []byte, table *[128]byte)
TEXT ·translateVector(SB), NOSPLIT, $0-56
	MOVD   dst_base+0(FP), R0
	MOVD   src_base+24(FP), R1
	MOVD   src_len+32(FP), R2
	MOVD   table+48(FP), R3
	ADD    $32, R3
	VLD1R  (R3), [V24.B16]
	VLD1.P 48(R3), [V16.B16, V17.B16, V18.B16]
	VLD1   (R3), [V19.B16, V20.B16, V21.B16]
	VMOVI  $32, V22.B16
	VMOVI  $80, V23.B16

step:
	LOAD_NEXT(R1)
	EACH(TRANSLATE)
	STORE_NEXT(R0)
	SUBS $64, R2
	BGT  step
	RET

// SWAP is swapBits.
#define SWAP(a, b, d, mask) \
	VUSHR $d, a.B16, V8.B16;       \
	VSHL  $d, b.B16, V9.B16;       \
	VBIT  mask.B16, V8.B16, b.B16; \
	VBIF  mask.B16, V9.B16, a.B16

#define STRIPE(v) VLD1.P (R5)(R3), [v.B16]
#define PLANE(v) VST1.P [v.B16], (R5)(R2)

// func transposeVector(planes, src []byte, n, stride int)
TEXT ·transposeVector(SB), NOSPLIT, $0-64
	MOVD  planes_base+0(FP), R0
	MOVD  src_base+24(FP), R1
	MOVD  n+48(FP), R2
	MOVD  stride+56(FP), R3
	VMOVI $0x55, V16.B16
	VMOVI $0x33, V17.B16
	VMOVI $0x0F, V18.B16
	MOVD  ZR, R4

step:
	ADD R4, R1, R5
	EACH(STRIPE)
	STRIPE(V4); STRIPE(V5); STRIPE(V6); STRIPE(V7)
	SWAP(V0, V1, 1, V16); SWAP(V2, V3, 1, V16); SWAP(V4, V5, 1, V16); SWAP(V6, V7, 1, V16)
	SWAP(V0, V2, 2, V17); SWAP(V1, V3, 2, V17); SWAP(V4, V6, 2, V17); SWAP(V5, V7, 2, V17)
	SWAP(V0, V4, 4, V18); SWAP(V1, V5, 4, V18); SWAP(V2, V6, 4, V18); SWAP(V3, V7, 4, V18)
	ADD R4, R0, R5
	EACH(PLANE)
	PLANE(V4); PLANE(V5); PLANE(V6); PLANE(V7)
	ADD $16, R4
	CMP R2, R4
	BLT step
	RET

// The counters of survivorsVector take four vectors for each bit, from V12 up.
// V0 to V3 are the carries, V8 to V11 are set until a counter overflows, V6 is
// zero, and V7 gathers all survivors.

#define START(a, b, c, d) \
	VLD1R.P 8(R8), [a.D2]; \
	VMOV    a.B16, b.B16;  \
	VMOV    a.B16, c.B16;  \
	VMOV    a.B16, d.B16

#define PROBE MOVW.P 4(R7), R8; ADD R2, R8; LOAD(R8)

// AND_NOT clears in v the bits of mask.
#define AND_NOT(mask, v) VBIT mask.B16, V6.B16, v.B16

#define ADD1(carry, bit) VEOR carry.B16, bit.B16, bit.B16; AND_NOT(bit, carry)
#define CARRY(a, b, c, d) ADD1(V0, a); ADD1(V1, b); ADD1(V2, c); ADD1(V3, d)

#define OVERFLOW(again) \
	AND_NOT(V0, V8); AND_NOT(V1, V9); AND_NOT(V2, V10); AND_NOT(V3, V11); \
	CMP R4, R7; \
	BLO again

// func survivorsVector(out, planes []byte, probes []int32, start *[32]uint64, width int) bool
TEXT ·survivorsVector(SB), NOSPLIT, $0-89
	MOVD  out_base+0(FP), R0
	MOVD  out_len+8(FP), R1
	MOVD  planes_base+24(FP), R2
	MOVD  probes_base+48(FP), R3
	MOVD  probes_len+56(FP), R4
	MOVD  start+72(FP), R5
	MOVD  width+80(FP), R6
	ADD   R4<<2, R3, R4
	VMOVI $0, V6.B16
	VMOVI $0, V7.B16

step:
	MOVD  R3, R7
	MOVD  R5, R8
	VMOVI $255, V8.B16
	VMOVI $255, V9.B16
	VMOVI $255, V10.B16
	VMOVI $255, V11.B16
	CBZ   R6, noBits
	START(V12, V13, V14, V15)
	START(V16, V17, V18, V19)
	CMP   $2, R6
	BLE   twoBits
	START(V20, V21, V22, V23)
	START(V24, V25, V26, V27)
	START(V28, V29, V30, V31)

fiveBits:
	PROBE
	CARRY(V12, V13, V14, V15)
	CARRY(V16, V17, V18, V19)
	CARRY(V20, V21, V22, V23)
	CARRY(V24, V25, V26, V27)
	CARRY(V28, V29, V30, V31)
	OVERFLOW(fiveBits)
	B counted

twoBits:
	PROBE
	CARRY(V12, V13, V14, V15)
	CARRY(V16, V17, V18, V19)
	OVERFLOW(twoBits)
	B counted

noBits:
	PROBE
	OVERFLOW(noBits)

counted:
	VST1.P [V8.B16, V9.B16, V10.B16, V11.B16], 64(R0)
	VORR   V8.B16, V9.B16, V4.B16
	VORR   V10.B16, V11.B16, V5.B16
	VORR   V4.B16, V5.B16, V4.B16
	VORR   V4.B16, V7.B16, V7.B16
	ADD    $64, R2
	SUBS   $64, R1
	BGT    step

	VCMTST V7.B16, V7.B16, V7.B16
	ANY(V7, R0)
	CMP    $0, R0
	CSET   NE, R0
	MOVB   R0, ret+88(FP)
	RET

// The states of withinOneEditVector take four vectors each: exact from V8, replaced
// from V12, deleted from V16 and inserted from V20. STATE applies a macro to each
// vector of a state, with those of the misses and of exact.
#define STATE(op, a, b, c, d) op(V0, V8, a); op(V1, V9, b); op(V2, V10, c); op(V3, V11, d)

#define TAKE(miss, exact, v) VMOV miss.B16, v.B16
#define CLEAR(miss, exact, v) VMOVI $0, v.B16
#define MISS(miss, exact, v) VORR miss.B16, v.B16, v.B16
#define EDIT(miss, exact, v) VAND exact.B16, v.B16, v.B16

#define ALIVE(replaced, deleted, inserted, v) \
	VAND replaced.B16, deleted.B16, v.B16; \
	VAND inserted.B16, v.B16, v.B16;       \
	VEOR V6.B16, v.B16, v.B16

// func withinOneEditVector(out, planes []byte, letters []int32) bool
TEXT ·withinOneEditVector(SB), NOSPLIT, $0-73
	MOVD  out_base+0(FP), R0
	MOVD  out_len+8(FP), R1
	MOVD  planes_base+24(FP), R2
	MOVD  letters_base+48(FP), R3
	MOVD  letters_len+56(FP), R4
	ADD   R4<<2, R3, R4
	VMOVI $255, V6.B16
	VMOVI $0, V7.B16

step:
	MOVD R3, R7
	PROBE
	STATE(TAKE, V8, V9, V10, V11)
	STATE(CLEAR, V12, V13, V14, V15)
	STATE(CLEAR, V16, V17, V18, V19)
	STATE(TAKE, V20, V21, V22, V23)

letter:
	MOVW.P 4(R7), R8
	ADD    R2, R8
	SUB    $1, R8, R9
	LOAD(R9)
	STATE(MISS, V16, V17, V18, V19)
	STATE(EDIT, V16, V17, V18, V19)
	ADD    $1, R8, R9
	LOAD(R9)
	STATE(EDIT, V20, V21, V22, V23)
	STATE(MISS, V20, V21, V22, V23)
	LOAD(R8)
	STATE(MISS, V12, V13, V14, V15)
	STATE(EDIT, V12, V13, V14, V15)
	STATE(MISS, V8, V9, V10, V11)
	CMP    R4, R7
	BLO    letter

	ALIVE(V12, V16, V20, V0)
	ALIVE(V13, V17, V21, V1)
	ALIVE(V14, V18, V22, V2)
	ALIVE(V15, V19, V23, V3)
	STORE_NEXT(R0)
	FOLD(VORR)
	VORR V4.B16, V7.B16, V7.B16
	ADD  $64, R2
	SUBS $64, R1
	BGT  step

	VCMTST V7.B16, V7.B16, V7.B16
	ANY(V7, R0)
	CMP    $0, R0
	CSET   NE, R0
	MOVB   R0, ret+72(FP)
	RET

// editEndsNEON runs four vectors of lanes at once, since each step of one waits
// for the step before. V0 to V3 hold four letters of each lane, as offsets into
// equal, which is V24 and V25. V26 picks the next letter for all four bytes of a
// lane, V27 numbers those bytes, and V28 is all ones.

#define LOW_LETTERS(v) VSHL $2, v.B16, v.B16; VAND V29.B16, v.B16, v.B16
#define HIGH_LETTERS(v) VUSHR $2, v.B16, v.B16; VAND V29.B16, v.B16, v.B16

// OR_NOT sets in v the bits that mask lacks.
#define OR_NOT(mask, v) VBIF mask.B16, V28.B16, v.B16

// MYERS is one step of EditEnds, under the names that it has there.
#define MYERS(letters, pv, mv, score, low) \
	VTBL  V26.B16, [letters.B16], V4.B16;     \
	VORR  V27.B16, V4.B16, V4.B16;            \
	VTBL  V4.B16, [V24.B16, V25.B16], V4.B16; /* eq */ \
	VORR  V4.B16, mv.B16, V5.B16;             /* xv */ \
	VAND  V4.B16, pv.B16, V6.B16;             \
	VADD  pv.S4, V6.S4, V6.S4;                \
	VEOR  pv.B16, V6.B16, V6.B16;             \
	VORR  V4.B16, V6.B16, V6.B16;             /* xh */ \
	VAND  pv.B16, V6.B16, V4.B16;             /* mh */ \
	VORR  pv.B16, V6.B16, V6.B16;             \
	OR_NOT(V6, mv);                           /* ph */ \
	VUSRA $31, mv.S4, score.S4;               \
	VUSHR $31, V4.S4, V6.S4;                  \
	VSUB  V6.S4, score.S4, score.S4;          \
	VORR  score.B16, low.B16, low.B16;        \
	VADD  mv.S4, mv.S4, mv.S4;                \
	VADD  V4.S4, V4.S4, pv.S4;                \
	VORR  V5.B16, mv.B16, V6.B16;             \
	VAND  V5.B16, mv.B16, mv.B16;             \
	OR_NOT(V6, pv)

// FOUR_LETTERS steps over the letters that pick takes from the row at R2.
#define FOUR_LETTERS(pick, again) \
	LOAD(R2);                       \
	EACH(pick);                     \
	VMOV V30.B16, V26.B16;          \
	MOVD $4, R3;                    \
again:                              \
	MYERS(V0, V8, V12, V16, V20);   \
	MYERS(V1, V9, V13, V17, V21);   \
	MYERS(V2, V10, V14, V18, V22);  \
	MYERS(V3, V11, V15, V19, V23);  \
	VSUB V28.B16, V26.B16, V26.B16; \
	SUBS $1, R3;                    \
	BGT  again

#define FILL(r, a, b, c, d) VDUP r, a.S4; VDUP r, b.S4; VDUP r, c.S4; VDUP r, d.S4

// func editEndsNEON(ends *byte, rows int, lanes *uint32, equal *[8]uint32, plus, score uint32)
TEXT ·editEndsNEON(SB), NOSPLIT, $0-40
	MOVD  ends+0(FP), R0
	MOVD  rows+8(FP), R1
	MOVD  lanes+16(FP), R2
	MOVD  equal+24(FP), R3
	MOVWU plus+32(FP), R4
	MOVWU score+36(FP), R5
	VLD1  (R3), [V24.B16, V25.B16]
	VMOVQ $0x0302010003020100, $0x0302010003020100, V27
	VMOVI $255, V28.B16
	VMOVI $(7<<2), V29.B16
	VMOVQ $0x0404040400000000, $0x0C0C0C0C08080808, V30
	WEIGHTS(V31)
	VMOVI $0x80, V7.B16
	FILL(R4, V8, V9, V10, V11)
	FILL(ZR, V12, V13, V14, V15)
	FILL(R5, V16, V17, V18, V19)

row:
	FILL(ZR, V20, V21, V22, V23)
	FOUR_LETTERS(LOW_LETTERS, low)
	FOUR_LETTERS(HIGH_LETTERS, high)

	// The top byte of each lane, then its sign, then a bit for it.
	VUZP2  V21.H8, V20.H8, V4.H8
	VUZP2  V23.H8, V22.H8, V5.H8
	VUZP2  V5.B16, V4.B16, V4.B16
	VCMTST V7.B16, V4.B16, V4.B16
	VAND   V31.B16, V4.B16, V4.B16
	VADDP  V4.B16, V4.B16, V4.B16
	VADDP  V4.B16, V4.B16, V4.B16
	VADDP  V4.B16, V4.B16, V4.B16
	VMOV   V4.H[0], R3
	MOVH.P R3, 4(R0)
	ADD    $(4*const_EditLanes), R2
	SUBS   $1, R1
	BGT    row
	RET
