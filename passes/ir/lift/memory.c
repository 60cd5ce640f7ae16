/* The shader's own variables, as one scalar per slot. An index that is not constant reads and
 * writes through selects. */
#include "ir/lift/lifter.h"

enum { PAGE_SLOTS = 32, MAX_SLOTS = 1 << 16, MAX_CHOICES = 4096, MAX_WRITTEN_CHOICES = 256 };

struct bl_page {
    uint32_t owner;
    bl_ref slots[PAGE_SLOTS];
};

static struct bl_page *page_of(const bl_memory *memory, uint32_t index) {
    return index < memory->page_count ? memory->pages[index] : NULL;
}

bl_ref bl_read_slot(const bl_memory *memory, uint32_t slot) {
    const struct bl_page *page = page_of(memory, slot / PAGE_SLOTS);
    return page ? page->slots[slot % PAGE_SLOTS] : 0;
}

/* An owner of 0 marks a page table that is still shared. */
bl_memory bl_fork_memory(bl_lifter *l, const bl_memory *memory) {
    if (memory->owner == l->now.memory.owner) l->now.memory.owner = 0;
    return (bl_memory){memory->pages, memory->page_count, 0};
}

void bl_write_slot(bl_lifter *l, bl_memory *memory, uint32_t slot, bl_ref value) {
    uint32_t index = slot / PAGE_SLOTS;
    if (bl_read_slot(memory, slot) == value) return;
    if (!memory->owner || index >= memory->page_count) {
        uint32_t count = index < memory->page_count ? memory->page_count : index + 1 + index / 4;
        struct bl_page **pages = BL_NEW(l->arena, struct bl_page *, count);
        for (uint32_t i = 0; i < memory->page_count; i++) pages[i] = memory->pages[i];
        *memory = (bl_memory){pages, count, memory->owner ? memory->owner : ++l->owner};
        l->steps += count / 16;
    }
    struct bl_page *page = memory->pages[index];
    if (!page || page->owner != memory->owner) {
        struct bl_page *copy = BL_NEW(l->arena, struct bl_page, 1);
        if (page) *copy = *page;
        copy->owner = memory->owner;
        memory->pages[index] = page = copy;
    }
    page->slots[slot % PAGE_SLOTS] = value;
}

bl_words bl_differing_slots(bl_lifter *l, const bl_memory *a, const bl_memory *b) {
    bl_words slots = {0};
    for (uint32_t first = 0; a->pages != b->pages && first < l->slot_count; first += PAGE_SLOTS) {
        if (page_of(a, first / PAGE_SLOTS) == page_of(b, first / PAGE_SLOTS)) continue;
        for (uint32_t slot = first; slot < first + PAGE_SLOTS && slot < l->slot_count; slot++)
            if (bl_read_slot(a, slot) != bl_read_slot(b, slot)) BL_PUSH(l->arena, slots, slot);
    }
    l->steps += slots.count;
    return slots;
}

static bl_value pointer_value(bl_lifter *l, const bl_pointer *pointer) {
    bl_pointer *copy = BL_NEW(l->arena, bl_pointer, 1);
    bl_ref *at = BL_NEW(l->arena, bl_ref, 1);
    *copy = *pointer;
    *at = bl_intern(l->g, BL_UNKNOWN, BL_HANDLE, 0, NULL, 0);
    return (bl_value){at, 1, copy};
}

bl_value bl_allocate(bl_lifter *l, uint32_t type) {
    bl_value empty = bl_filled_value(l, type, BL_UNDEF);
    bl_pointer pointer = {.type = type, .choice = bl_int(l->g, 0)};
    BL_PUSH(l->arena, pointer.offsets, l->slot_count);
    if (l->slot_count + empty.count > MAX_SLOTS)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "its variables go past the limit of %d scalars",
                MAX_SLOTS);
    for (uint32_t i = 0; i < empty.count; i++)
        bl_write_slot(l, &l->now.memory, l->slot_count++, empty.at[i]);
    return pointer_value(l, &pointer);
}

bl_value bl_lift_variable(bl_lifter *l, const bl_instruction *in) {
    uint32_t storage = bl_word(l->m, in, 3), type = bl_pointee(l->m, in->type);
    if (storage != SpvStorageClassFunction && storage != SpvStorageClassPrivate &&
        storage != SpvStorageClassOutput)
        return pointer_value(l, &(bl_pointer){.type = type, .variable = in->result});
    bl_value variable = bl_allocate(l, type);
    if (in->count > 4) bl_store(l, variable, bl_operand_value(l, in, 4));
    return variable;
}

/* An index out of range reads and writes the last element, which is as good as any. */
static void index_own(bl_lifter *l, bl_pointer *p, bl_ref index) {
    bl_graph *g = l->g;
    uint32_t length = bl_child_count(l->m, p->type), first = 0, end = length;
    if (!length) bl_malformed(l->m, "an index leads nowhere");
    if (bl_at(g, index)->op == BL_CONST) {
        first = bl_at(g, index)->imm < length ? bl_at(g, index)->imm : length - 1;
        end = first + 1;
    } else if ((uint64_t)length * p->offsets.count > MAX_CHOICES) {
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "an indexed array is past the limit of %d elements",
                MAX_CHOICES);
    } else {
        p->choice = bl_op2(g, BL_IADD, bl_op2(g, BL_IMUL, p->choice, bl_int(g, length)), index);
    }
    bl_words offsets = {0};
    for (uint32_t i = 0; i < p->offsets.count; i++)
        for (uint32_t k = first; k < end; k++)
            BL_PUSH(l->arena, offsets, p->offsets.at[i] + bl_child_offset(l->m, p->type, k));
    p->offsets = offsets;
    l->steps += offsets.count;
}

bl_value bl_access(bl_lifter *l, const bl_instruction *in) {
    const bl_pointer *base = bl_operand_value(l, in, 3).pointer;
    if (!base) return bl_filled_value(l, in->type, BL_UNKNOWN);
    bl_pointer p = *base;
    p.indices.capacity = p.indices.count;
    p.non_uniform |= bl_decoration(l->m, in->result, SpvDecorationNonUniform) != NULL;
    for (uint32_t i = 4; i < in->count; i++) {
        bl_ref index = bl_operand_scalar(l, in, i, BL_INT);
        const bl_node *n = bl_at(l->g, index);
        if (n->op != BL_CONST && bl_definition(l->m, p.type)->op == SpvOpTypeStruct)
            bl_malformed(l->m, "a struct is indexed by a variable");
        p.non_uniform |= bl_decoration(l->m, in->words[i], SpvDecorationNonUniform) != NULL;
        if (p.variable)
            BL_PUSH(l->arena, p.indices, index);
        else
            index_own(l, &p, index);
        p.type = bl_child_type(l->m, p.type, n->op == BL_CONST ? n->imm : 0);
    }
    return pointer_value(l, &p);
}

static void limit_choices(bl_lifter *l, uint32_t count) {
    l->steps += count;
    if (count > MAX_WRITTEN_CHOICES)
        bl_fail(l->arena, BL_FAIL_UNSUPPORTED,
                "an indexed array of variables is past the limit of %d elements",
                MAX_WRITTEN_CHOICES);
}

bl_value bl_load(bl_lifter *l, bl_value from, uint32_t type) {
    const bl_pointer *p = from.pointer;
    if (!p) return bl_filled_value(l, type, BL_UNKNOWN);
    if (p->variable) return bl_load_external(l, p);
    bl_ref *at, *choices = BL_NEW(l->arena, bl_ref, p->offsets.count);
    bl_value value = bl_new_value(l, p->type, &at);
    for (uint32_t i = 0; i < value.count; i++) {
        bool is_constant = true;
        for (uint32_t k = 0; k < p->offsets.count; k++) {
            choices[k] = bl_read_slot(&l->now.memory, p->offsets.at[k] + i);
            is_constant &= bl_at(l->g, choices[k])->op == BL_CONST;
        }
        if (!is_constant) limit_choices(l, p->offsets.count);
        bool is_chosen = p->offsets.count > 1 && bl_at(l->g, choices[0])->type != BL_HANDLE;
        at[i] = is_chosen ? bl_pick(l->g, p->choice, choices, p->offsets.count) : choices[0];
    }
    return value;
}

void bl_store(bl_lifter *l, bl_value to, bl_value value) {
    const bl_pointer *p = to.pointer;
    if (!p || p->variable) {
        l->keeps_body = true;
        bl_map_set(l->arena, &l->written, p ? p->variable : 0, 1);
        return;
    }
    if (value.count != bl_scalar_count(l->m, p->type))
        bl_malformed(l->m, "a store has the wrong size");
    limit_choices(l, p->offsets.count);
    for (uint32_t k = 0; k < p->offsets.count; k++) {
        bl_ref here = bl_op2(l->g, BL_IEQ, p->choice, bl_int(l->g, k));
        for (uint32_t i = 0; i < value.count; i++) {
            uint32_t slot = p->offsets.at[k] + i;
            bl_ref old = bl_read_slot(&l->now.memory, slot), stored = value.at[i];
            bl_type type = bl_at(l->g, stored)->type;
            if (type != bl_at(l->g, old)->type) bl_malformed(l->m, "a store has the wrong type");
            if (p->offsets.count > 1)
                stored = type == BL_HANDLE ? old : bl_select(l->g, here, stored, old);
            bl_write_slot(l, &l->now.memory, slot, stored);
        }
    }
}
