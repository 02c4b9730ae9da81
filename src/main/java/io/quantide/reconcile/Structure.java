package io.quantide.reconcile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The summing matrix S, held as lists. Nodes are numbered with the leaves first, by id, and then
 * the aggregates from the smallest up, so that nothing depends on the order leaves were given in.
 */
public final class Structure {
  private final List<String> ids;

  /** For each aggregate, its leaves. Here the aggregates are counted from 0. */
  final int[][] below;

  /** For each leaf, its aggregates in increasing order. */
  final int[][] above;

  /** The structure of some distinct leaves of a pattern. */
  public Structure(IdPattern pattern, Collection<String> leafIds) {
    List<String> nodes = new ArrayList<>(leafIds);
    nodes.sort(null);
    Map<String, List<Integer>> members = new TreeMap<>();
    for (int leaf = 0; leaf < nodes.size(); leaf++) {
      if (!pattern.isLeaf(nodes.get(leaf))) {
        throw new IllegalArgumentException(
            "'%s' is not a leaf of %s".formatted(nodes.get(leaf), pattern));
      }
      for (String aggregate : pattern.ancestors(nodes.get(leaf))) {
        members.computeIfAbsent(aggregate, id -> new ArrayList<>()).add(leaf);
      }
    }
    List<Map.Entry<String, List<Integer>>> aggregates = new ArrayList<>(members.entrySet());
    aggregates.sort(Comparator.comparingInt(entry -> entry.getValue().size()));
    below = new int[aggregates.size()][];
    for (int a = 0; a < below.length; a++) {
      nodes.add(aggregates.get(a).getKey());
      below[a] = aggregates.get(a).getValue().stream().mapToInt(leaf -> leaf).toArray();
    }
    ids = List.copyOf(nodes);
    above = Sparsity.transpose(below, leafIds.size());
  }

  /** Every node's id, in order. */
  public List<String> ids() {
    return ids;
  }

  public int size() {
    return ids.size();
  }

  public int leafCount() {
    return above.length;
  }

  /** The numbers of the leaves that make up a node. */
  public int[] leavesOf(int node) {
    return node < leafCount() ? new int[] {node} : below[node - leafCount()].clone();
  }

  /** S·b: a value for every node, from those of the leaves. NaN spreads to the totals above it. */
  public double[] sum(double[] leaves) {
    double[] all = Arrays.copyOf(leaves, size());
    for (int a = 0; a < below.length; a++) {
      double total = 0;
      for (int leaf : below[a]) {
        total += leaves[leaf];
      }
      all[leafCount() + a] = total;
    }
    return all;
  }
}
