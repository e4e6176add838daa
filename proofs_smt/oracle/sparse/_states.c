/* The compiled state search. states.py explains the method and holds a plain Python twin.
 *
 * Beyond the twin, this prunes in two ways, and both discard only states that cannot last:
 *   dominance   a state with no more time left, task by task, than a dead one is dead;
 *   look-ahead  the tasks of short period leave at most so many free slots among the next h,
 *               tabulated for all their joint states, and the other tasks need at least so many.
 * Covering has no table, and looks ahead by a plain count. So does a search that keeps a trail for
 * a certificate, since the checker has no table either.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { TASKS = 16, LONGEST = 32767, HORIZON = 96, RECENT = 48 };

typedef int16_t Lanes __attribute__((vector_size(16), aligned(2)));
typedef union { int16_t left[TASKS]; Lanes half[2]; } State;
typedef struct { int8_t at[HORIZON]; } Outlook; /* at[h] speaks of the next h + 1 slots */
typedef struct { State *dead; uint32_t *numbers, count, room; } Bucket; /* numbers in the trail */
typedef struct { State state; uint8_t moves[TASKS], count, next; } Frame;

typedef struct {
    int tasks, keyed, tabled; /* the first `keyed` tasks pick a bucket, the first `tabled` a row */
    int period[TASKS], last[TASKS]; /* last[i]: the last task with the period of task i */
    int covering, trailing;
    Outlook *spare, *needs[TASKS];
    int32_t *trail; /* for each dead state, a hint for each task, and then the state */
    size_t buried, trail_room;
    Bucket *buckets;
    Frame *stack;
    size_t bucket_count, depth, room, memory;
} Search;

static int at_most(const State *a, const State *b) {
    union { Lanes lanes; uint64_t word[2]; } over;
    over.lanes = (a->half[0] > b->half[0]) | (a->half[1] > b->half[1]);
    return !(over.word[0] | over.word[1]);
}

static size_t row(const Search *s, const State *state, int tasks) {
    size_t number = 0;
    for (int i = tasks - 1; i >= 0; i--) number = number * s->period[i] + state->left[i] - 1;
    return number;
}

/* How many tasks, from the first, have at most `limit` joint states. */
static int prefix(const Search *s, size_t limit, size_t *states) {
    int tasks = 0;
    for (*states = 1; tasks < s->tasks && *states * s->period[tasks] <= limit; tasks++)
        *states *= s->period[tasks];
    return tasks;
}

/* Grow an array within the search's memory allowance; 0 if that is spent. */
static int grow(Search *s, void **items, size_t old_bytes, size_t new_bytes) {
    void *larger = new_bytes - old_bytes > s->memory ? NULL : realloc(*items, new_bytes);
    if (!larger) return 0;
    s->memory -= new_bytes - old_bytes;
    *items = larger;
    return 1;
}

/* spare[r].at[h]: the most slots of the next h + 1 that the tabled tasks can leave free from
 * their joint state r, or a negative number if they cannot last that long. */
static int tabulate(Search *s, size_t limit) {
    size_t rows;
    int tabled = prefix(s, limit, &rows), width = tabled + 1;
    if (s->spare && tabled == s->tabled) return 1;
    Outlook *spare = malloc(rows * sizeof(Outlook));
    uint32_t *next = malloc(rows * width * sizeof(uint32_t));
    int8_t *layers = calloc(2, rows + 1);
    if (!spare || !next || !layers) { free(spare); free(next); free(layers); return 0; }
    for (size_t r = 0; r < rows; r++) {
        int left[TASKS], due = 0;
        size_t step[TASKS], rest = r, stride = 1, later = r;
        for (int i = 0; i < tabled; i++) {
            left[i] = rest % s->period[i] + 1;
            rest /= s->period[i];
            due += left[i] == 1;
            later -= step[i] = stride;
            stride *= s->period[i];
        }
        for (int i = 0; i < tabled; i++) /* row number `rows` stands for a missed deadline */
            next[r * width + i] =
                due > (left[i] == 1) ? rows : later + (s->period[i] - left[i] + 1) * step[i];
        next[r * width + tabled] = due ? rows : later;
    }
    int8_t *before = layers, *now = layers + rows + 1;
    before[rows] = now[rows] = -1;
    for (int h = 0; h < HORIZON; h++) {
        for (size_t r = 0; r < rows; r++) {
            const uint32_t *moves = next + r * width;
            int8_t best = before[moves[tabled]] + (before[moves[tabled]] >= 0);
            for (int i = 0; i < tabled; i++) best = before[moves[i]] > best ? before[moves[i]] : best;
            spare[r].at[h] = now[r] = best;
        }
        int8_t *swap = before; before = now; now = swap;
    }
    free(next); free(layers); free(s->spare);
    s->spare = spare;
    s->tabled = tabled;
    return 1;
}

/* The fewest slots for which the turns needed are too many, or in covering the turns on offer too
 * few. 0 if the count holds as far as the horizon. */
static int miscount(const Search *s, const State *state) {
    int16_t turns[HORIZON] = {0};
    for (int i = 0; i < s->tasks; i++) {
        int wait = s->covering ? s->period[i] - state->left[i] : state->left[i] - 1;
        if (wait < HORIZON)
            for (int h = 0; h < HORIZON; h++) turns[h] += s->needs[i][wait].at[h];
    }
    for (int h = 0; h < HORIZON; h++)
        if (s->covering ? turns[h] <= h : turns[h] > h + 1) return h + 1;
    return 0;
}

static int has_outlook(const Search *s, const State *state) {
    if (s->covering) return !miscount(s, state);
    Outlook spare = s->spare[row(s, state, s->tabled)];
    int8_t overdrawn = 0;
    for (int h = 0; h < HORIZON; h++) overdrawn |= spare.at[h];
    for (int i = s->tabled; i < s->tasks; i++) {
        if (state->left[i] > HORIZON) continue;
        const Outlook *need = &s->needs[i][state->left[i] - 1];
        /* Noting the sign after each task catches it before a byte could wrap around. */
        for (int h = 0; h < HORIZON; h++) overdrawn |= spare.at[h] -= need->at[h];
    }
    return overdrawn >= 0;
}

/* 0 if no dead state dominates this one. Else its number in the trail, from 1, or just 1. */
static uint32_t dominator(Search *s, const State *state) {
    Bucket *bucket = &s->buckets[row(s, state, s->keyed)];
    for (uint32_t i = bucket->count; i--;)
        if (at_most(state, &bucket->dead[i])) {
            /* What prunes once tends to prune again, so move it toward the scan's start. */
            uint32_t ahead = (i + bucket->count) / 2;
            State swap = bucket->dead[ahead];
            bucket->dead[ahead] = bucket->dead[i];
            bucket->dead[i] = swap;
            if (!s->trailing) return 1;
            uint32_t number = bucket->numbers[i];
            bucket->numbers[i] = bucket->numbers[ahead];
            return bucket->numbers[ahead] = number;
        }
    return 0;
}

/* Tasks of one period are kept sorted, and only the most urgent or best rested one may run. */
static State after(const Search *s, const State *state, int task) {
    State next = *state;
    if (s->covering) {
        for (int i = 0; i < s->tasks; i++) next.left[i] += next.left[i] < s->period[i];
        for (int i = s->last[task]; i > task; i--) next.left[i] = next.left[i - 1];
        next.left[task] = 1;
        return next;
    }
    for (int i = 0; i < s->tasks; i++) next.left[i]--;
    for (int i = task; i < s->last[task]; i++) next.left[i] = next.left[i + 1];
    next.left[s->last[task]] = s->period[task];
    return next;
}

/* `due` counts the tasks that have one slot left. */
static int may_run(const Search *s, const State *state, int task, int due) {
    if (s->covering) return state->left[s->last[task]] == s->period[task];
    return due <= (state->left[task] == 1);
}

static int count_due(const Search *s, const State *state) {
    int due = 0;
    for (int i = 0; i < s->tasks; i++) due += state->left[i] == 1;
    return due;
}

static size_t trail_width(const Search *s) { return 4 * (s->tasks + (s->tasks + 1) / 2); }

/* Note why each move fails: minus the slots of a failed count, or the number of a dominator. */
static int extend_trail(Search *s, const State *state) {
    size_t width = trail_width(s);
    if (s->buried == s->trail_room) {
        size_t room = s->trail_room + s->trail_room / 4 + 256;
        if (!grow(s, (void **)&s->trail, s->trail_room * width, room * width)) return 0;
        s->trail_room = room;
    }
    int32_t *hints = memset((char *)s->trail + s->buried++ * width, 0, width);
    memcpy(hints + s->tasks, state->left, s->tasks * sizeof(int16_t));
    for (int i = 0, due = count_due(s, state); i < s->tasks; i = s->last[i] + 1)
        if (may_run(s, state, i, due)) {
            State next = after(s, state, i);
            int slots = miscount(s, &next);
            hints[i] = slots ? -slots : (int32_t)dominator(s, &next);
        }
    return 1;
}

static int bury(Search *s, const State *state) {
    if (s->trailing && !extend_trail(s, state)) return 0;
    Bucket *bucket = &s->buckets[row(s, state, s->keyed)];
    if (bucket->count == bucket->room) {
        size_t old = bucket->room, room = old + old / 2 + 4;
        if (!grow(s, (void **)&bucket->dead, old * sizeof(State), room * sizeof(State))) return 0;
        if (s->trailing && !grow(s, (void **)&bucket->numbers, old * 4, room * 4)) return 0;
        bucket->room = room;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < bucket->count; i++)
        if (!at_most(&bucket->dead[i], state)) {
            if (s->trailing) bucket->numbers[kept] = bucket->numbers[i];
            bucket->dead[kept++] = bucket->dead[i];
        }
    if (s->trailing) bucket->numbers[kept] = s->buried;
    bucket->dead[kept] = *state;
    bucket->count = kept + 1;
    return 1;
}

/* Stack a state with its moves, the task that is furthest through its period first. In covering
 * that leaves the shortest period first, which loses the most by waiting. */
static int push(Search *s, const State *state) {
    if (s->depth == s->room) {
        size_t room = 2 * s->room + 256;
        if (!grow(s, (void **)&s->stack, s->room * sizeof(Frame), room * sizeof(Frame))) return 0;
        s->room = room;
    }
    Frame *frame = &s->stack[s->depth++];
    frame->state = *state;
    frame->count = frame->next = 0;
    for (int i = 0, due = count_due(s, state); i < s->tasks; i = s->last[i] + 1) {
        if (!may_run(s, state, i, due)) continue;
        int place = frame->count++;
        for (; place && !s->covering; place--) {
            int j = frame->moves[place - 1];
            if (state->left[j] * s->period[i] <= state->left[i] * s->period[j]) break;
            frame->moves[place] = j;
        }
        frame->moves[place] = i;
    }
    return 1;
}

/* The depth of an earlier state that is no better than this one, or -1. The moves since then can
 * be repeated for ever. Beyond the recent states, Brent's checkpoint finds any longer loop. */
static Py_ssize_t loop_start(const Search *s, const State *state) {
    size_t checkpoint = 1;
    for (size_t back = 1; back <= RECENT && back <= s->depth; back++)
        if (at_most(&s->stack[s->depth - back].state, state)) return s->depth - back;
    while (2 * checkpoint <= s->depth) checkpoint *= 2;
    return at_most(&s->stack[checkpoint - 1].state, state) ? (Py_ssize_t)checkpoint - 1 : -1;
}

static PyObject *moves_from(const Search *s, size_t start) {
    PyObject *word = PyBytes_FromStringAndSize(NULL, s->depth - start);
    for (size_t d = start; word && d < s->depth; d++)
        PyBytes_AS_STRING(word)[d - start] = s->stack[d].moves[s->stack[d].next - 1];
    return word;
}

static PyObject *advance(PyObject *module, PyObject *args) {
    PyObject *capsule;
    Py_ssize_t steps, table_rows;
    if (!PyArg_ParseTuple(args, "Onn", &capsule, &steps, &table_rows)) return NULL;
    Search *s = PyCapsule_GetPointer(capsule, "search");
    if (!s) return NULL;
    if (!tabulate(s, s->covering || s->trailing ? 0 : table_rows)) return PyErr_NoMemory();
    for (; s->depth; steps--) {
        if (steps <= 0) Py_RETURN_NONE;
        if (steps % 4096 == 0 && PyErr_CheckSignals()) return NULL;
        Frame *frame = &s->stack[s->depth - 1];
        if (frame->next == frame->count) {
            if (!bury(s, &frame->state)) return PyErr_NoMemory();
            s->depth--;
            continue;
        }
        State next = after(s, &frame->state, frame->moves[frame->next++]);
        if (!has_outlook(s, &next) || dominator(s, &next)) continue;
        Py_ssize_t start = loop_start(s, &next);
        if (start >= 0) return moves_from(s, start);
        if (!push(s, &next)) { frame->next--; return PyErr_NoMemory(); }
    }
    return PyBytes_FromString("");
}

static PyObject *trail(PyObject *module, PyObject *capsule) {
    Search *s = PyCapsule_GetPointer(capsule, "search");
    return s ? PyBytes_FromStringAndSize((char *)s->trail, s->buried * trail_width(s)) : NULL;
}

static void release(PyObject *capsule) {
    Search *s = PyCapsule_GetPointer(capsule, "search");
    for (size_t b = 0; s->buckets && b < s->bucket_count; b++) {
        free(s->buckets[b].dead);
        free(s->buckets[b].numbers);
    }
    for (int i = 0; i < TASKS; i++) free(s->needs[i]);
    free(s->buckets); free(s->spare); free(s->stack); free(s->trail); free(s);
}

static int prepare(Search *s, size_t buckets) {
    State fresh = {{0}};
    for (int i = s->tasks - 1; i >= 0; i--) {
        fresh.left[i] = s->period[i];
        s->last[i] = i + 1 < s->tasks && s->period[i + 1] == s->period[i] ? s->last[i + 1] : i;
        int rows = s->period[i] < HORIZON ? s->period[i] : HORIZON;
        if (!(s->needs[i] = calloc(rows, sizeof(Outlook)))) return 0;
        for (int left = 1; left <= rows; left++)
            for (int h = left - 1, turns = 0, due = h; h < HORIZON; h++) {
                if (h == due) turns++, due += s->period[i];
                s->needs[i][left - 1].at[h] = turns;
            }
    }
    s->keyed = prefix(s, buckets, &s->bucket_count);
    return (s->buckets = calloc(s->bucket_count, sizeof(Bucket))) && push(s, &fresh);
}

static PyObject *start(PyObject *module, PyObject *args) {
    PyObject *periods;
    Py_ssize_t buckets, memory;
    Search draft = {0};
    if (!PyArg_ParseTuple(args, "O!nnpp", &PyTuple_Type, &periods, &buckets, &memory,
                          &draft.covering, &draft.trailing))
        return NULL;
    draft.tasks = (int)PyTuple_GET_SIZE(periods);
    draft.memory = memory;
    int valid = draft.tasks >= 1 && draft.tasks <= TASKS;
    for (int i = 0; valid && i < draft.tasks; i++) {
        long period = PyLong_AsLong(PyTuple_GET_ITEM(periods, i));
        valid = period >= (i ? draft.period[i - 1] : 1) && period <= LONGEST;
        draft.period[i] = period;
    }
    if (!valid) return PyErr_Format(PyExc_ValueError, "need 1 to 16 sorted periods below 32768");
    Search *s = malloc(sizeof(Search));
    if (!s) return PyErr_NoMemory();
    *s = draft;
    PyObject *capsule = PyCapsule_New(s, "search", release);
    if (!capsule) free(s);
    if (!capsule || prepare(s, buckets)) return capsule;
    Py_DECREF(capsule);
    return PyErr_NoMemory();
}

static PyMethodDef methods[] = {
    {"start", start, METH_VARARGS, "start(periods, buckets, memory, covering, trailing) -> search"},
    {"trail", trail, METH_O, "trail(search) -> the rows of its trail"},
    {"advance", advance, METH_VARARGS, "advance(search, steps, table_rows) -> moves, b'' or None"},
    {NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_states", NULL, 0, methods};
PyMODINIT_FUNC PyInit__states(void) { return PyModuleDef_Init(&definition); }
