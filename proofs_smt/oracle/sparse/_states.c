/* The compiled state search. Read states.py first: it explains the method, defines the words state,
 * move, dead, trail, hint, hole and tally, and has the same search in plain Python.
 *
 * This version also prunes in two ways. Both discard only states that cannot last for ever.
 *
 * Dominance. One state *dominates* another if it is at least as good for every task. A state that a
 * dead one dominates is dead too. So dead states are *buried* in an index of *buckets*. The numbers
 * of the first few tasks choose the bucket, and only that bucket is scanned for a dominating state.
 *
 * Look-ahead. For every joint state of the tasks of shortest period, a table says how many of the
 * next h slots they can leave free at most. If the other tasks need more turns than that, the state
 * is dead. Three kinds of search have no table, and just count the turns of all tasks: a covering;
 * one that keeps a trail, since the checker has no table either; and one that tallies holes, where
 * the table costs more than it saves. A covering with a tally does not look ahead at all, since it
 * has to learn how far it can get.
 *
 * This is plain C99 without variable-length arrays, so that MSVC builds it too.
 */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("O3") /* at -O2, GCC leaves some loops over the horizon unvectorized */
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    TASKS = 128,     /* the most tasks. A move must fit in a byte. */
    LONGEST = 32767, /* the longest period, and the highest tally. They must fit in a Lane. */
    HORIZON = 96,    /* slots to look ahead. Counts of them must fit in a signed byte. */
    RECENT = 48,     /* states of the path that are always compared, to find a short loop early */
    PER_WORD = 4,    /* lanes in a 64-bit word, which are compared and copied at once */
    LANES = TASKS + PER_WORD,
    NO_MOVE = 255    /* ends a list of moves */
};

/* A state is an array of numbers, its *lanes*: one for each task, perhaps one for the tally, and
 * zeros up to whole 64-bit words. A move is a task's number, or the number of tasks for a hole. */
typedef int16_t Lane;

/* A count for each stretch of the coming slots: at[h] speaks of the next h + 1. */
typedef struct { int8_t at[HORIZON]; } Outlook;

typedef struct {
    Lane *dead;           /* its states, one after another */
    uint32_t *numbers;    /* the row of each in the trail, from 1, if there is a trail */
    uint32_t count, room; /* how many states it holds, and has memory for */
} Bucket;

typedef struct {
    int tasks, lanes;
    int period[TASKS];
    int last[TASKS]; /* last[i] is the last task that has the period of task i */
    int covering, trailing, tallying;

    Bucket *buckets;
    size_t bucket_count;
    int keyed;         /* the first so many tasks choose the bucket */
    int skipped, kept; /* a bucket's states agree on those, so it keeps only the later lanes */

    Outlook *spare;        /* the look-ahead table: see `tabulate` */
    int tabled;            /* the first so many tasks choose its row */
    Outlook *needs[TASKS]; /* for each task: see `turns_needed` */

    Lane *path;     /* the states from the start to the present one */
    uint8_t *moves; /* for each of them: how many moves were tried, the moves, and NO_MOVE */
    size_t depth, path_room;

    char *trail;
    size_t buried, trail_room; /* how many rows the trail has, and has memory for */
    size_t memory;             /* the bytes that the search may still take */
} Search;

/* Round a number of lanes up to whole words. */
static int whole_words(int lanes) { return (lanes + PER_WORD - 1) / PER_WORD * PER_WORD; }
static int leaves_holes(const Search *s) { return s->tallying && !s->covering; }
static size_t bytes(const Search *s, size_t states) { return states * s->lanes * sizeof(Lane); }
static Lane *on_path(const Search *s, size_t depth) { return s->path + depth * s->lanes; }
static uint8_t *moves_at(const Search *s, size_t depth) { return s->moves + depth * (s->tasks + 3); }

/* Read four lanes as one word, whatever their alignment. */
static inline uint64_t word_at(const Lane *lanes) {
    uint64_t word;
    memcpy(&word, lanes, sizeof word);
    return word;
}

/* Whether no lane of a exceeds that of b. It subtracts four lanes at a time. None is negative, so
 * the lowest one in which a is the greater gets its sign bit set. */
static inline int at_most(const Lane *a, const Lane *b, int lanes) {
    uint64_t signs = 0;
    for (int i = 0; i < lanes; i += PER_WORD) signs |= word_at(b + i) - word_at(a + i);
    return !(signs & 0x8000800080008000u);
}

static inline void copy(Lane *to, const Lane *from, int lanes) {
    for (int i = 0; i < lanes; i += PER_WORD) memmove(to + i, from + i, sizeof(uint64_t));
}

/* Call scan(where, state, lanes), with the number of lanes as a constant if it is a common one.
 * Scans take most of the time, and a constant lets the compiler unroll them. */
#define BY_WIDTH(scan, where, state, lanes)                                                        \
    (lanes == 4 ? scan(where, state, 4) : lanes == 8 ? scan(where, state, 8)                       \
     : lanes == 12 ? scan(where, state, 12) : scan(where, state, lanes))

/* The place, from 1, of the last state in the bucket that dominates this one, or 0. */
static inline uint32_t find_above(const Bucket *bucket, const Lane *state, int lanes) {
    size_t place = bucket->count;
    while (place && !at_most(state, bucket->dead + (place - 1) * lanes, lanes)) place--;
    return (uint32_t)place;
}

/* Drop from the bucket what this state dominates, and tell how many are left. */
static inline uint32_t drop_below(const Bucket *bucket, const Lane *state, int lanes) {
    size_t kept = 0, count = bucket->count;
    Lane *dead = bucket->dead;
    while (kept < count && !at_most(dead + kept * lanes, state, lanes)) kept++;
    for (size_t i = kept + 1; i < count; i++)
        if (!at_most(dead + i * lanes, state, lanes)) {
            if (bucket->numbers) bucket->numbers[kept] = bucket->numbers[i];
            copy(dead + kept++ * lanes, dead + i * lanes, lanes);
        }
    return (uint32_t)kept;
}

/* Number the joint state of the first so many tasks, from 0, for the index or the table. */
static size_t row(const Search *s, const Lane *state, int tasks) {
    size_t number = 0;
    for (int i = tasks - 1; i >= 0; i--) number = number * s->period[i] + state[i] - 1;
    return number;
}

/* Return how many tasks, from the first, have at most `limit` joint states, and set `states`. */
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

/* Build the look-ahead table, with at most `limit` rows. Return 0 if there is no memory.
 * spare[r].at[h] is the most slots of the next h + 1 that the tabled tasks can leave free from
 * their joint state r, or a negative number if they cannot last that long. */
static int tabulate(Search *s, size_t limit) {
    size_t rows;
    int tabled = prefix(s, limit, &rows), width = tabled + 1;
    if (s->spare && tabled == s->tabled) return 1;
    Outlook *spare = malloc(rows * sizeof(Outlook));
    uint32_t *next = malloc(rows * width * sizeof(uint32_t));
    int8_t *layers = calloc(2, rows + 1);
    if (!spare || !next || !layers) {
        free(spare);
        free(next);
        free(layers);
        return 0;
    }
    /* First list, for each row, the row that each move leads to. The last move is a free slot. */
    for (size_t r = 0; r < rows; r++) {
        int left[TASKS], due = 0; /* the state of this row, and how many tasks must run now */
        size_t step[TASKS];       /* how far the row number moves with one slot of each task */
        size_t later = r;         /* the row after every task has waited */
        size_t rest = r, stride = 1;
        for (int i = 0; i < tabled; i++) {
            left[i] = (int)(rest % s->period[i]) + 1;
            rest /= s->period[i];
            due += left[i] == 1;
            step[i] = stride;
            later -= stride;
            stride *= s->period[i];
        }
        for (int i = 0; i < tabled; i++) /* row number `rows` stands for a missed deadline */
            next[r * width + i] = (uint32_t)(
                due > (left[i] == 1) ? rows : later + (s->period[i] - left[i] + 1) * step[i]);
        next[r * width + tabled] = (uint32_t)(due ? rows : later);
    }
    /* Then work out the free slots for one more slot at a time, from those for one fewer. */
    int8_t *before = layers, *now = layers + rows + 1;
    before[rows] = now[rows] = -1;
    for (int h = 0; h < HORIZON; h++) {
        for (size_t r = 0; r < rows; r++) {
            const uint32_t *moves = next + r * width;
            int8_t best = before[moves[tabled]] + (before[moves[tabled]] >= 0);
            for (int i = 0; i < tabled; i++) best = before[moves[i]] > best ? before[moves[i]] : best;
            spare[r].at[h] = now[r] = best;
        }
        int8_t *swap = before;
        before = now;
        now = swap;
    }
    free(next);
    free(layers);
    free(s->spare);
    s->spare = spare;
    s->tabled = tabled;
    return 1;
}

/* Return the fewest coming slots in which the tasks need more turns than there are slots, or in
 * covering can take too few. Return 0 if there is no such stretch within the horizon. */
static int failed_count(const Search *s, const Lane *state) {
    int16_t turns[HORIZON] = {0};
    for (int i = 0; i < s->tasks; i++) {
        int wait = s->covering ? s->period[i] - state[i] : state[i] - 1;
        if (wait < HORIZON)
            for (int h = 0; h < HORIZON; h++) turns[h] += s->needs[i][wait].at[h];
    }
    for (int h = 0; h < HORIZON; h++)
        if (s->covering ? turns[h] <= h : turns[h] > h + 1) return h + 1;
    return 0;
}

/* Whether the state may last as far as the horizon, by the table or by a count of turns. */
static int passes_look_ahead(const Search *s, const Lane *state) {
    if (s->covering) return s->tallying || !failed_count(s, state);
    Outlook spare = s->spare[row(s, state, s->tabled)], overdrawn = spare;
    for (int i = s->tabled; i < s->tasks; i++) {
        if (state[i] > HORIZON) continue;
        const Outlook *need = &s->needs[i][state[i] - 1];
        /* Noting the sign after each task catches it before a byte could wrap around. */
        for (int h = 0; h < HORIZON; h++) {
            spare.at[h] -= need->at[h];
            overdrawn.at[h] |= spare.at[h];
        }
    }
    int8_t signs = 0;
    for (int h = 0; h < HORIZON; h++) signs |= overdrawn.at[h];
    return signs >= 0;
}

/* Look for a buried state that dominates this one, and return 0 if there is none. Otherwise return
 * its row in the trail, counted from 1, or just 1 if there is no trail. */
static uint32_t dominator(Search *s, const Lane *state) {
    Bucket *bucket = &s->buckets[row(s, state, s->keyed)];
    size_t found = BY_WIDTH(find_above, bucket, state + s->skipped, s->kept);
    if (!found) return 0;
    found--;
    /* What prunes once tends to prune again, so move it toward the scan's start. */
    size_t ahead = (found + bucket->count) / 2;
    Lane *here = bucket->dead + found * s->kept, *there = bucket->dead + ahead * s->kept;
    for (int i = 0; i < s->kept; i += PER_WORD) {
        uint64_t swap = word_at(there + i);
        copy(there + i, here + i, PER_WORD);
        memcpy(here + i, &swap, sizeof swap);
    }
    if (!s->trailing) return 1;
    uint32_t number = bucket->numbers[found];
    bucket->numbers[found] = bucket->numbers[ahead];
    bucket->numbers[ahead] = number;
    return number;
}

/* Write to `next` the state after a move. `task` is the first task of its period. The tasks of one
 * period are kept sorted, and only the most urgent or the best rested of them ever runs. */
static void move(const Search *s, const Lane *state, int task, Lane *next) {
    copy(next, state, s->lanes);
    if (s->covering) {
        for (int i = 0; i < s->tasks; i++) next[i] += next[i] < s->period[i];
        for (int i = s->last[task]; i > task; i--) next[i] = next[i - 1];
        next[task] = 1;
        if (s->tallying) next[s->tasks]++;
        return;
    }
    for (int i = 0; i < s->tasks; i++) next[i]--;
    if (task == s->tasks) {
        next[task]++;
        return;
    }
    for (int i = task; i < s->last[task]; i++) next[i] = state[i + 1] - 1;
    next[s->last[task]] = (Lane)s->period[task];
}

/* Whether a task of this one's period may run: in covering if one is rested, and in packing if no
 * other task must run now. `due` counts the tasks that have one slot left. */
static int may_run(const Search *s, const Lane *state, int task, int due) {
    if (s->covering) return state[s->last[task]] == s->period[task];
    return due <= (state[task] == 1);
}

static int count_due(const Search *s, const Lane *state) {
    int due = 0;
    for (int i = 0; i < s->tasks; i++) due += state[i] == 1;
    return due;
}

/* A row of the trail holds a state, and then a hint for each move. */
static size_t hint_bytes(const Search *s) { return (s->tasks + leaves_holes(s)) * sizeof(int32_t); }
static size_t trail_width(const Search *s) { return bytes(s, 1) + hint_bytes(s); }
static Lane *trail_row(const Search *s, size_t r) { return (Lane *)(s->trail + r * trail_width(s)); }

/* Say why a move fails: minus the slots of a failed count, or the row of a dominating state. */
static int32_t hint(Search *s, const Lane *state, int task) {
    Lane next[LANES];
    move(s, state, task, next);
    int slots = s->covering && s->tallying ? 0 : failed_count(s, next);
    return slots ? -slots : (int32_t)dominator(s, next);
}

/* Fill in the hints of a row of the trail. They follow its state in memory. */
static void give_hints(Search *s, Lane *state) {
    int32_t *hints = memset(state + s->lanes, 0, hint_bytes(s));
    int due = count_due(s, state);
    for (int i = 0; i < s->tasks; i = s->last[i] + 1)
        if (may_run(s, state, i, due)) hints[i] = hint(s, state, i);
    if (leaves_holes(s) && !due) hints[s->tasks] = hint(s, state, s->tasks);
}

/* Add a row for this state to the trail. Return 0 if there is no memory. */
static int extend_trail(Search *s, const Lane *state) {
    if (s->buried == s->trail_room) {
        size_t width = trail_width(s), room = s->trail_room + s->trail_room / 4 + 256;
        if (!grow(s, (void **)&s->trail, s->trail_room * width, room * width)) return 0;
        s->trail_room = room;
    }
    Lane *entry = trail_row(s, s->buried++);
    copy(entry, state, s->lanes);
    if (!s->tallying) give_hints(s, entry); /* else its successors are still to come */
    return 1;
}

/* Put a dead state into its bucket, in place of those that it dominates. 0 if no memory. */
static int bury(Search *s, const Lane *state) {
    Bucket *bucket = &s->buckets[row(s, state, s->keyed)];
    if (bucket->count == bucket->room) {
        size_t old = bucket->room, room = old + old / 2 + 4, width = s->kept * sizeof(Lane);
        if (!grow(s, (void **)&bucket->dead, old * width, room * width)) return 0;
        if (s->trailing && !grow(s, (void **)&bucket->numbers, old * 4, room * 4)) return 0;
        bucket->room = (uint32_t)room;
    }
    if (s->trailing && !extend_trail(s, state)) return 0;
    size_t left = BY_WIDTH(drop_below, bucket, state + s->skipped, s->kept);
    if (s->trailing) bucket->numbers[left] = (uint32_t)s->buried;
    copy(bucket->dead + left * s->kept, state + s->skipped, s->kept);
    bucket->count = (uint32_t)left + 1;
    return 1;
}

/* Add a state to the path, with its moves in the order in which to try them. Return 0 if there is
 * no memory. In packing a hole comes first, and then the task that is furthest through its period.
 * In covering the shortest period comes first, since it loses the most by waiting.
 * With a tally the state is buried at once, so that no loop is followed that gains nothing. */
static int push(Search *s, const Lane *state) {
    if (s->depth == s->path_room) {
        size_t old = s->path_room, room = 2 * old + 256, width = s->tasks + 3;
        if (!grow(s, (void **)&s->path, bytes(s, old), bytes(s, room))) return 0;
        if (!grow(s, (void **)&s->moves, old * width, room * width)) return 0;
        s->path_room = room;
    }
    if (s->tallying && (state[s->tasks] == LONGEST || !bury(s, state))) return 0;
    copy(on_path(s, s->depth), state, s->lanes);
    uint8_t *moves = moves_at(s, s->depth++);
    int count = 0, due = count_due(s, state);
    *moves++ = 0;
    if (leaves_holes(s) && !due) *moves++ = (uint8_t)s->tasks;
    for (int i = 0; i < s->tasks; i = s->last[i] + 1) {
        if (!may_run(s, state, i, due)) continue;
        int place = count++;
        for (; place && !s->covering; place--) {
            int j = moves[place - 1];
            if (state[j] * s->period[i] <= state[i] * s->period[j]) break;
            moves[place] = (uint8_t)j;
        }
        moves[place] = (uint8_t)i;
    }
    moves[count] = NO_MOVE;
    return 1;
}

/* Return the depth of a state on the path that is no better than this one, or -1. The moves since
 * then can be repeated for ever. Only the recent states are compared, and the one at the last depth
 * that is a power of two. By Brent's argument, that one finds any longer loop in the end. */
static inline Py_ssize_t loop_start(const Search *s, const Lane *state, int lanes) {
    Lane bar[LANES];
    copy(bar, state, lanes);
    if (s->tallying) { /* the loop must raise the tally, so the earlier state must have less */
        if (bar[s->tasks] == 0) return -1;
        bar[s->tasks]--;
    }
    size_t checkpoint = 1;
    for (size_t back = 1; back <= RECENT && back <= s->depth; back++)
        if (at_most(on_path(s, s->depth - back), bar, lanes)) return s->depth - back;
    while (2 * checkpoint <= s->depth) checkpoint *= 2;
    return at_most(on_path(s, checkpoint - 1), bar, lanes) ? (Py_ssize_t)checkpoint - 1 : -1;
}

/* Return, as bytes, the moves that the path has taken from this depth on. */
static PyObject *moves_from(const Search *s, size_t start) {
    PyObject *word = PyBytes_FromStringAndSize(NULL, s->depth - start);
    for (size_t d = start; word && d < s->depth; d++)
        PyBytes_AS_STRING(word)[d - start] = moves_at(s, d)[moves_at(s, d)[0]];
    return word;
}

/* Search for so many steps. Return the moves of a schedule, b"" if the start is dead, or None if
 * the steps are used up. Each step tries one move, or buries a state that has none left. */
static PyObject *advance(PyObject *module, PyObject *args) {
    PyObject *capsule;
    Py_ssize_t steps, table_rows;
    if (!PyArg_ParseTuple(args, "Onn", &capsule, &steps, &table_rows)) return NULL;
    Search *s = PyCapsule_GetPointer(capsule, "search");
    if (!s) return NULL;
    if (!tabulate(s, s->covering || s->trailing || s->tallying ? 0 : table_rows)) return PyErr_NoMemory();
    for (; s->depth; steps--) {
        if (steps <= 0) Py_RETURN_NONE;
        if (steps % 4096 == 0 && PyErr_CheckSignals()) return NULL; /* Ctrl-C */
        Lane *state = on_path(s, s->depth - 1), next[LANES];
        uint8_t *moves = moves_at(s, s->depth - 1);
        if (moves[moves[0] + 1] == NO_MOVE) {
            if (!s->tallying && !bury(s, state)) return PyErr_NoMemory();
            s->depth--;
            continue;
        }
        move(s, state, moves[++moves[0]], next);
        if (!passes_look_ahead(s, next) || dominator(s, next)) continue;
        Py_ssize_t start = BY_WIDTH(loop_start, s, next, s->lanes);
        if (start >= 0) return moves_from(s, start);
        if (!push(s, next)) {
            moves_at(s, s->depth - 1)[0]--; /* the move is still to be tried */
            return PyErr_NoMemory();
        }
    }
    return PyBytes_FromString("");
}

/* Return the rows of the trail as bytes. With a tally, their hints can be given only now. */
static PyObject *trail(PyObject *module, PyObject *capsule) {
    Search *s = PyCapsule_GetPointer(capsule, "search");
    if (!s) return NULL;
    for (size_t r = 0; s->tallying && r < s->buried; r++) give_hints(s, trail_row(s, r));
    return PyBytes_FromStringAndSize(s->trail, s->buried * trail_width(s));
}

/* Free a search, when Python drops the last reference to it. */
static void release(PyObject *capsule) {
    Search *s = PyCapsule_GetPointer(capsule, "search");
    for (size_t b = 0; s->buckets && b < s->bucket_count; b++) {
        free(s->buckets[b].dead);
        free(s->buckets[b].numbers);
    }
    for (int i = 0; i < s->tasks; i = s->last[i] + 1) free(s->needs[i]);
    free(s->buckets);
    free(s->spare);
    free(s->path);
    free(s->moves);
    free(s->trail);
    free(s);
}

/* Return a table for one period: entry [wait].at[h] is the number of turns in the next h + 1 slots
 * of a task that waits for `wait` slots, and then runs once in each period. */
static Outlook *turns_needed(int period) {
    int rows = period < HORIZON ? period : HORIZON;
    Outlook *needs = calloc(rows, sizeof(Outlook));
    if (!needs) return NULL;
    for (int h = 0; h < HORIZON; h++) needs[0].at[h] = (int8_t)(h / period + 1);
    for (int wait = 1; wait < rows; wait++) memcpy(needs[wait].at + wait, needs, HORIZON - wait);
    return needs;
}

/* Size the index to at most so many buckets, and put the start on the path. 0 if no memory. */
static int prepare(Search *s, size_t buckets) {
    Lane fresh[LANES] = {0};
    int used = s->tasks + s->tallying;
    s->lanes = whole_words(used);
    for (int i = s->tasks - 1; i >= 0; i--)
        s->last[i] = i + 1 < s->tasks && s->period[i + 1] == s->period[i] ? s->last[i + 1] : i;
    for (int i = 0; i < s->tasks; i++) {
        fresh[i] = (Lane)s->period[i];
        s->needs[i] = i && s->last[i - 1] >= i ? s->needs[i - 1] : turns_needed(s->period[i]);
        if (!s->needs[i]) return 0;
    }
    s->keyed = prefix(s, buckets, &s->bucket_count);
    s->kept = whole_words(used > s->keyed ? used - s->keyed : 1);
    s->skipped = used > s->kept ? used - s->kept : 0;
    return (s->buckets = calloc(s->bucket_count, sizeof(Bucket))) && push(s, fresh);
}

/* Check the arguments, and return a new search as an opaque Python object. */
static PyObject *start(PyObject *module, PyObject *args) {
    PyObject *periods;
    Py_ssize_t buckets, memory;
    Search draft = {0};
    if (!PyArg_ParseTuple(args, "O!nnppp", &PyTuple_Type, &periods, &buckets, &memory,
                          &draft.covering, &draft.trailing, &draft.tallying))
        return NULL;
    draft.tasks = (int)PyTuple_GET_SIZE(periods);
    draft.memory = memory;
    int valid = draft.tasks >= 1 && draft.tasks <= TASKS;
    for (int i = 0; valid && i < draft.tasks; i++) {
        long period = PyLong_AsLong(PyTuple_GET_ITEM(periods, i));
        valid = period >= (i ? draft.period[i - 1] : 1) && period <= LONGEST;
        draft.period[i] = (int)period;
    }
    if (!valid)
        return PyErr_Format(PyExc_ValueError, "need 1 to %d sorted periods up to %d", TASKS, LONGEST);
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
    {"start", start, METH_VARARGS, "start(periods, buckets, memory, *modes) -> search"},
    {"trail", trail, METH_O, "trail(search) -> the rows of its trail"},
    {"advance", advance, METH_VARARGS, "advance(search, steps, table_rows) -> moves, b'' or None"},
    {NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_states", NULL, 0, methods};
PyMODINIT_FUNC PyInit__states(void) { return PyModuleDef_Init(&definition); }
