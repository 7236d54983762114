/* A tournament tree of losers: replacing the winner costs one comparison per level, and no branch.
 * The includer defines NAME, KEY, LESS(tree, a, b) and COLUMN(tree, key). Keys of value zero may
 * name any column, since their order does not matter. */
#define TREE DIOPH_JOIN(tree, NAME)

typedef struct TREE {
    KEY *losers;       /* nodes 1..leaves-1; the leaves themselves follow while the tree is built */
    uint32_t *leaf_of; /* per column */
    size_t leaves;
    KEY winner;
    const void *values; /* for the includer's LESS */
} TREE;

/* `scratch` has dioph_tree_bytes(shift) bytes. The caller then fills the leaves and builds. */
DIOPH_INLINE KEY *DIOPH_JOIN(tree_start, NAME)(TREE *tree, void *scratch, unsigned shift)
{
    tree->leaves = (size_t)1 << shift;
    tree->losers = scratch;
    tree->leaf_of = (uint32_t *)(tree->losers + 2 * tree->leaves);
    return tree->losers + tree->leaves;
}

/* Leaf j holds the key of column j. */
DIOPH_INLINE void DIOPH_JOIN(tree_build, NAME)(TREE *tree)
{
    KEY *nodes = tree->losers;
    for (size_t leaf = 0; leaf < tree->leaves; leaf++)
        tree->leaf_of[leaf] = (uint32_t)leaf;
    for (size_t node = tree->leaves - 1; node > 0; node--)
        nodes[node] = LESS(tree, nodes[2 * node], nodes[2 * node + 1]) ? nodes[2 * node + 1]
                                                                       : nodes[2 * node];
    tree->winner = nodes[1];
    /* Downwards, so that the children still hold their winners. */
    for (size_t node = 1; node < tree->leaves; node++)
        nodes[node] ^= nodes[2 * node] ^ nodes[2 * node + 1];
}

/* Adds `key`, then removes and returns the largest. */
DIOPH_INLINE KEY DIOPH_JOIN(tree_exchange, NAME)(TREE *tree, KEY key)
{
    const KEY winner = tree->winner;
    const uint32_t leaf = tree->leaf_of[COLUMN(tree, winner)];
    const KEY largest = LESS(tree, key, winner) ? winner : key;
    key ^= winner ^ largest;
    tree->leaf_of[COLUMN(tree, key)] = leaf;
    for (size_t node = (tree->leaves + leaf) / 2; node > 0; node /= 2) {
        const KEY other = tree->losers[node], larger = LESS(tree, key, other) ? other : key;
        tree->losers[node] = key ^ other ^ larger;
        key = larger;
    }
    tree->winner = key;
    return largest;
}

#undef TREE
