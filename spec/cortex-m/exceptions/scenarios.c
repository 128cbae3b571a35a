// Takes seeded random steps through the exception model, in Thread mode and in nested handlers, and
// prints all that it sees. Two emulators agree if they print the same. It uses no timer, and it
// avoids lock-ups. Compile it with -DSEED=n and -DSTEPS=n.

typedef unsigned u32;

#define REG(address) (*(volatile u32 *)(address))
#define MRS(name) ({ u32 v; __asm volatile("mrs %0, " #name : "=r"(v)); v; })
#define MSR(name, v) __asm volatile("msr " #name ", %0; isb" : : "r"(v) : "memory", "cc")
#define V7 (__ARM_ARCH >= 7)

enum {
  ISER = 0xe000e100, ICER = 0xe000e180, ISPR = 0xe000e200, ICPR = 0xe000e280, IABR = 0xe000e300,
  IPR = 0xe000e400, ICSR = 0xe000ed04, AIRCR = 0xe000ed0c, CCR = 0xe000ed14, SHPR = 0xe000ed18,
  SHCSR = 0xe000ed24, CFSR = 0xe000ed28, HFSR = 0xe000ed2c, MMFAR = 0xe000ed34, BFAR = 0xe000ed38,
  CPACR = 0xe000ed88, MPU_CTRL = 0xe000ed94, RBAR = 0xe000ed9c, RASR = 0xe000eda0,
  STIR = 0xe000ef00, FPCCR = 0xe000ef34, FPCAR = 0xe000ef38, FPDSCR = 0xe000ef3c,
  NOWHERE = 0x70000100, MAIN_STACK = 0x20003000, PROCESS_STACK = 0x20003800, ARENA = 0x20003800,
  TWO_RETURNS = 0x47704770,
};

// Runs instructions on r0 and r1, on a stack that may be misaligned, and gives r0. After a fault,
// the handler resumes at the address in r3.
#define TRY(code, first, second) ({ \
  u32 a = (first), b = (second), skew = 4 * pick(2); \
  register u32 r0 __asm("r0") = a, r1 __asm("r1") = b, r4 __asm("r4") = -skew; \
  __asm volatile(".syntax unified; add sp, r4; adr r3, 1f; " code "; dsb; isb; .align 2; 1:" \
                 "negs r4, r4; add sp, r4" \
                 : "+r"(r0), "+r"(r1), "+r"(r4) : : "r2", "r3", "lr", "memory", "cc"); \
  r0; })

static struct {
  u32 seed, noted, digest, depth;
  u32 fuel;         // How many more steps the handlers may take before Thread mode goes on.
  u32 urgent;       // How many handlers for HardFault and the NMI are running.
  u32 good_return;  // What a handler should have returned with.
  u32 lost_stack;   // 1 while entry meets a stack that is nowhere, and 2 while a return does.
  u32 frame[8] __attribute__((aligned(8)));
} volatile s;

static u32 random(void) {
  u32 x = s.seed;
  x ^= x << 13, x ^= x >> 17, x ^= x << 5;
  return s.seed = x;
}

static u32 pick(u32 count) { return (random() >> 16) * count >> 16; }
static int privileged(void) { return MRS(ipsr) || !(MRS(control) & 1); }
static void note(u32 value) { s.noted = value, s.digest = s.digest * 31 + value; }
static void store(u32 address, u32 value) { TRY("str r1, [r0]", address, value); }

static void semihost(u32 call, const void *argument) {
  register u32 r0 __asm("r0") = call;
  register const void *r1 __asm("r1") = argument;
  __asm volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void print(char kind, const u32 *values, u32 count) {
  static char line[256];
  char *end = line;
  *end++ = kind;
  while (count--) {
    *end++ = ' ';
    for (int shift = 28; shift >= 0; shift -= 4) *end++ = "0123456789abcdef"[*values >> shift & 15];
    values++;
  }
  *end++ = '\n', *end = 0;
  semihost(4, line);
}

#define PRINT(kind, ...) ({ u32 all[] = {__VA_ARGS__}; print(kind, all, sizeof all / 4); })

static void print_state(u32 action) {
  PRINT('S', action, s.noted, s.digest, MRS(control), MRS(primask), REG(ICSR), REG(ISER), REG(ISPR),
        REG(IPR), REG(SHPR + 4), REG(SHPR + 8), REG(AIRCR), REG(CCR),
#if V7
        MRS(basepri), MRS(faultmask), REG(IABR), REG(SHPR), REG(SHCSR), REG(RBAR), REG(RASR),
        REG(FPCCR), REG(FPCAR),
#endif
  );
}

static int may_fault(void) {
#if V7
  if (MRS(faultmask)) return 0;
#endif
  return !s.urgent;
}

// QEMU applies to a whole page what it found for a disabled subregion, until the MPU is written.
// Each handler writes it too.
static u32 in_arena(u32 offset) {
#if V7
  if (privileged()) REG(MPU_CTRL) = REG(MPU_CTRL);
  else TRY("svc 0", 0, 0);
#endif
  return ARENA + offset;
}

static void fault(void) {
  switch (pick(V7 ? 12 : 7)) {
    case 0: TRY("udf 0", 0, 0); break;
    case 1: note(TRY("ldr r0, [r0]", NOWHERE + 4 * pick(8), 0)); break;
    case 2: TRY("strb r1, [r0]", NOWHERE + pick(8), 0); break;
    case 3: TRY("blx r0", in_arena(0), 0); break;
    case 4: TRY("blx r0", NOWHERE | 1, 0); break;
    case 5: TRY("bkpt 1", 0, 0); break;
    case 6: note(TRY("ldm r0!, {r1, r2}", ARENA + 2, 0)); break;
#if V7
    // Without the ISB, QEMU stacks stale registers when the division traps.
    case 7: note(TRY("isb; udiv r0, r0, r1", 7, pick(2))); break;
    case 8: note(TRY("cmp r1, #1; itete eq; addeq r0, #1; udfne 0; svceq 0; addne r0, #2", 0, pick(2))); break;
    case 9: note(TRY("ldrex r2, [r0]; svc 0; strex r2, r1, [r0]; mov r0, r2", (u32)&s.frame, 0)); break;
    case 10: TRY("mcr p5, 0, r0, c0, c0, 0", 0, 0); break;
    case 11: note(TRY("ldrt r0, [r0]", pick(2) ? ICSR : in_arena(4 * pick(512)), 0)); break;
#endif
  }
}

// Takes an SVC with a process stack on which the push or the pop of the frame fails.
static void lose_stack(void) {
  u32 psp = MRS(psp), control = MRS(control);
  if (s.depth || control & 3) return;
  s.lost_stack = V7 ? 1 + pick(2) : 1;
  s.frame[7] = 1 << 24;
  TRY("str r3, [r0, #12]; str r3, [r0, #24]; msr psp, r1; movs r2, #2; msr control, r2; isb;"
      "svc 0; .align 2; 1: movs r2, #0; msr control, r2",
      (u32)s.frame, s.lost_stack == 1 ? NOWHERE : PROCESS_STACK);
  s.lost_stack = 0;
  MSR(psp, psp);
}

#if V7
static void protect(void) {
  u32 bits = 5 + pick(7), offset = 4 * pick(512);
  switch (pick(may_fault() ? 6 : 3)) {
    case 0: store(MPU_CTRL, pick(4) ? 1 | pick(4) << 1 : 0); break;
    case 1:
    case 2:
      store(RBAR, ARENA | (offset & -(1 << bits)) | 16 | (1 + pick(7)));
      store(RASR, (random() & (bits < 8 ? 0x17000000 : 0x1700ff00)) | (bits - 1) << 1 | pick(2));
      break;
    case 3: note(TRY("ldr r0, [r0]", in_arena(offset), 0)); break;
    case 4: TRY("str r1, [r0]", in_arena(offset), TWO_RETURNS); break;
    case 5: TRY("blx r0", in_arena(offset) | 1, 0); break;
  }
}
#endif

#ifdef __ARM_FP
static void use_fpu(void) {
  switch (pick(8)) {
    case 0: store(FPCCR, (privileged() ? REG(FPCCR) & 0xffff : 0) | (pick(4) ? 2 : 0) << 30 | pick(2) << 30); break;
    case 1: store(FPDSCR, random()); break;
    case 2: TRY("vmsr fpscr, r0", random() & 0xf7c0009f, 0); break;
    case 3: note(TRY("vmrs r0, fpscr", 0, 0)); break;
    case 4: TRY("vmov s0, r0; vmov s15, r1; vmov s16, r1", random(), random()); break;
    case 5:
      if (!may_fault() || !privileged() || !(REG(FPCCR) & 1 << 30)) break;
      store(CPACR, 0);
      note(TRY("vmov r0, s0", 0, 0));
      break;
    default:
      note(TRY("vmov r0, s0; vmov r1, s15; add r0, r1; vmov r1, s16; eors r0, r1", 0, 0));
  }
}
#endif

static void step(void) {
  u32 action = pick(V7 ? 28 : 14), irq = pick(2) ? pick(4) : pick(32);
  switch (action) {
    case 0: store(ISER, 1 << irq | 1 << pick(4)); break;
    case 1: store(pick(2) ? ICER : ICPR, 1 << irq); break;
    case 2:
    case 3: store(ISPR, 1 << irq | 1 << pick(4)); break;
    case 4: store(IPR + (irq & ~3), random()); break;
    case 5:
      // Unlike an ARMv6-M core, QEMU's has a priority for DebugMonitor.
      store(SHPR + (V7 ? 4 * pick(3) : 4 + 4 * pick(2)),
            random() & (pick(2) ? ~0 : 0xc1c1c1c1) & (V7 ? ~0 : ~0xff));
      break;
    case 6: store(ICSR, 1 << (25 + pick(4))); break;
    case 7: if (!pick(4)) store(ICSR, 1 << 31); break;
    case 8: if (pick(3)) TRY("cpsie i", 0, 0); else TRY("cpsid i", 0, 0); break;
    case 9:
    case 10: if (may_fault()) TRY("svc 0", 0, 0); break;
    case 11: if (may_fault()) fault(); break;
    case 12: if (may_fault()) lose_stack(); break;
    case 13: note(MRS(msp) + MRS(psp) + MRS(primask) + MRS(iepsr)); break;
#if V7
    case 14: store(AIRCR, (pick(8) ? 0x05fa0000 : 0) | pick(8) << 8); break;
    case 15: TRY("msr basepri, r0", pick(2) ? random() : 0, 0); break;
    case 16: TRY("msr basepri_max, r0", random(), 0); break;
    case 17: if (!s.urgent) TRY("msr faultmask, r0", !pick(4), 0); break;
    case 18: store(STIR, irq); break;
    case 19: TRY("strb r1, [r0]", IPR + irq, random()); break;
    case 20: if (privileged()) store(SHCSR, (REG(SHCSR) & 0xffff) | (pick(8) | pick(8)) << 16); break;
    case 21:
#ifdef __ARM_FP
      // With an extended frame, QEMU alone lets STKALIGN turn the padding off.
      store(CCR, 0x200 | (random() & 0x12));
#else
      store(CCR, random() & 0x212);
#endif
      break;
    case 22: if (may_fault()) TRY("msr control, r0", (MRS(control) & ~1) | !pick(3), 0); break;
    case 23:
    case 24:
    case 25: protect(); break;
#endif
#ifdef __ARM_FP
    default: use_fpu();
#endif
  }
  if (privileged()) print_state(action);
}

// Gives the EXC_RETURN with which the handler leaves.
u32 handle(u32 exc_return, u32 msp) {
  u32 number = MRS(ipsr), psp = MRS(psp), is_fault = number >= 3 && number <= 6;
  PRINT('E', number, exc_return, msp, psp, MRS(control), REG(ICSR),
#if V7
        REG(CFSR), REG(HFSR), REG(MMFAR), REG(BFAR), REG(FPCCR), REG(FPCAR),
#endif
  );
#if V7
  REG(CFSR) = REG(CFSR), REG(HFSR) = REG(HFSR), REG(CPACR) = 0xf << 20;
  __asm volatile("dsb; isb");
#endif
  if (s.lost_stack) {
    MSR(psp, s.lost_stack == 2 ? NOWHERE : (u32)s.frame);
    s.lost_stack = 1;
    return exc_return;
  }
  if (s.good_return) {
    exc_return = s.good_return, s.good_return = 0;
    return exc_return;
  }
  u32 *frame = (u32 *)(exc_return & 4 ? psp : msp);
  // An interrupt that a store makes pending may come at any time up to the ISB after that store.
  u32 pc = is_fault || frame[3] - frame[6] > 12 ? frame[6] : frame[3];
  PRINT('F', frame[0], frame[1], frame[3], frame[4], frame[5], pc, frame[7]);
  if (is_fault) frame[6] = frame[3], frame[7] = (frame[7] & ~0x0600fc00) | 1 << 24;
  s.depth++, s.urgent += number <= 3;
  for (u32 count = s.depth < 5 ? pick(4) : 0; count > 0 && s.fuel > 0; count--) s.fuel--, step();
  s.depth--, s.urgent -= number <= 3;
  in_arena(0);
  if (!pick(3)) MSR(control, MRS(control) & ~1);
  if (!V7 || number <= 3 || pick(12) || REG(ICSR) & 0x14400000) return exc_return;
  s.good_return = exc_return;
  return exc_return ^ (pick(2) ? 2 : exc_return & 4 ? 8 : exc_return & 8 ? 12 : 8);
}

__attribute__((naked)) static void handler(void) {
  __asm volatile("mov r0, lr; mov r1, sp; bl handle; bx r0");
}

void run(void) {
  for (int count = 0; count < 50; count++) s.fuel = 20, step();
}

void start(void) {
  s.seed = SEED * 2654435761u | 1;
  s.noted = s.digest = s.depth = s.urgent = s.good_return = s.lost_stack = 0;
  for (u32 offset = 0; offset < 2048; offset += 4) REG(ARENA + offset) = TWO_RETURNS;
#if V7
  REG(CPACR) = 0xf << 20;
  // Region 0 lets everybody reach everything, and the others restrict parts of the arena.
  REG(RBAR) = 16, REG(RASR) = 0x0300003f;
  for (u32 region = 1; region < 8; region++) REG(RBAR) = ARENA | 16 | region;
#endif
  for (int count = 0; count < STEPS; count += 100) {
    run();
    while (!privileged()) TRY("svc 0", 0, 0);
    MSR(psp, PROCESS_STACK);
    __asm volatile(".syntax unified; mrs r0, control; adds r0, #2; msr control, r0; isb; bl run"
                   : : : "r0", "r1", "r2", "r3", "r12", "lr", "memory", "cc");
    while (!privileged()) __asm volatile("adr r3, 1f; svc 0; .align 2; 1:" : : : "r3", "memory");
    MSR(control, MRS(control) & ~2);
  }
  semihost(0x18, (void *)0x20026);
}

__attribute__((section(".vectors"))) void (*const vectors[48])(void) = {
  (void *)MAIN_STACK, start, [2 ... 47] = handler,
};
