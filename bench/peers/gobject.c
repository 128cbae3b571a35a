/* The model of bench/harness/model.mjs on GObject: four levels, eight properties, sixteen leaves.
 * `gobject OPERATION` prints the nanoseconds that one such operation takes. */
#include <glib-object.h>
#include <stdio.h>

enum { LEAVES = 16, CLASS_LEVELS = 4, PER_LEVEL = 2, BATCH = 4096 };
enum { WARM_UP_US = 5000, MEASURE_US = 40000 };

typedef struct {
  GObject parent;
  guint values[CLASS_LEVELS * PER_LEVEL];
} Part;

static const char *const NAMES[] = {"base-a",   "base-b",   "middle-a", "middle-b",
                                    "family-a", "family-b", "leaf-a",   "leaf-b"};

static GType middle, signalling, leaves[LEAVES];
static GObject *objects[LEAVES];
static volatile guintptr sink;

static void get_value(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_uint(value, ((Part *)object)->values[id - 1]);
}

static void set_value(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  ((Part *)object)->values[id - 1] = g_value_get_uint(value);
}

static void class_init(gpointer class, gpointer level) {
  G_OBJECT_CLASS(class)->get_property = get_value;
  G_OBJECT_CLASS(class)->set_property = set_value;
  for (guint i = 0; i < PER_LEVEL; i++) {
    guint at = GPOINTER_TO_UINT(level) * PER_LEVEL + i;
    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    g_object_class_install_property(
        class, at + 1, g_param_spec_uint(NAMES[at], NULL, NULL, 0, G_MAXUINT, i + 1, flags));
  }
}

/* Defaults are assigned here, which costs far less than G_PARAM_CONSTRUCT. */
#define DEFINE_INIT(level)                                            \
  static void init_##level(GTypeInstance *instance, gpointer class) { \
    ((Part *)instance)->values[level * PER_LEVEL] = 1;                \
    ((Part *)instance)->values[level * PER_LEVEL + 1] = 2;            \
  }
DEFINE_INIT(0)
DEFINE_INIT(1)
DEFINE_INIT(2)
DEFINE_INIT(3)

static GType define(GType parent, const char *name, guint level, GInstanceInitFunc init) {
  GTypeInfo info = {.class_size = sizeof(GObjectClass),
                    .class_init = class_init,
                    .class_data = GUINT_TO_POINTER(level),
                    .instance_size = sizeof(Part),
                    .instance_init = init};
  return g_type_register_static(parent, name, &info, 0);
}

static void define_types(void) {
  signalling = g_type_register_static_simple(G_TYPE_INTERFACE, "Signalling", sizeof(GTypeInterface),
                                             NULL, 0, NULL, 0);
  middle = define(define(G_TYPE_OBJECT, "Base", 0, init_0), "Middle", 1, init_1);
  g_type_add_interface_static(middle, signalling, &(GInterfaceInfo){0});
  GType family = define(middle, "Family", 2, init_2);
  for (int i = 0; i < LEAVES; i++) {
    g_autofree char *name = g_strdup_printf("Leaf%d", i);
    leaves[i] = define(family, name, 3, init_3);
    objects[i] = g_object_new(leaves[i], NULL);
  }
}

static void create(void) {
  for (int i = 0; i < BATCH; i++) {
    Part *part = g_object_new(leaves[0], NULL);
    sink += part->values[0];
    g_object_unref(part);
  }
}

/* The function behind the cast macros, which newer versions compile to nothing under -O2. */
static void cast_to(GType type) {
  guintptr sum = 0;
  for (int i = 0; i < BATCH; i++) {
    sum += (guintptr)g_type_check_instance_cast((GTypeInstance *)objects[i % LEAVES], type);
  }
  sink += sum;
}

static void cast_to_class(void) { cast_to(middle); }

static void cast_to_interface(void) { cast_to(signalling); }

static void get(void) {
  for (int i = 0; i < BATCH; i++) {
    guint value;
    g_object_get(objects[i % LEAVES], NAMES[i / LEAVES % G_N_ELEMENTS(NAMES)], &value, NULL);
    sink += value;
  }
}

static void set(void) {
  for (int i = 0; i < BATCH; i++) {
    g_object_set(objects[i % LEAVES], NAMES[i / LEAVES % G_N_ELEMENTS(NAMES)], (guint)i, NULL);
  }
}

static const struct {
  const char *name;
  void (*batch)(void);
} OPERATIONS[] = {{"create", create},
                  {"cast-to-class", cast_to_class},
                  {"cast-to-interface", cast_to_interface},
                  {"get", get},
                  {"set", set}};

static double nanoseconds_each(void (*batch)(void), gint64 microseconds) {
  gint64 start = g_get_monotonic_time(), elapsed, operations = 0;
  do {
    batch();
    operations += BATCH;
  } while ((elapsed = g_get_monotonic_time() - start) < microseconds);
  return elapsed * 1000.0 / operations;
}

int main(int argc, char **argv) {
  define_types();
  for (gsize i = 0; argc == 2 && i < G_N_ELEMENTS(OPERATIONS); i++) {
    if (!g_str_equal(argv[1], OPERATIONS[i].name)) continue;
    nanoseconds_each(OPERATIONS[i].batch, WARM_UP_US);
    printf("%f\n", nanoseconds_each(OPERATIONS[i].batch, MEASURE_US));
    return 0;
  }
  fputs("Usage: gobject create|cast-to-class|cast-to-interface|get|set\n", stderr);
  return 2;
}
