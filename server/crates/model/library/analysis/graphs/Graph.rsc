@synopsis{Directed graphs, as sets of edges.}
module analysis::graphs::Graph

import Exception;
import Relation;

@synopsis{A set of edges.}
alias Graph[&T] = rel[&T from, &T to];

@synopsis{The vertices that an edge from this one leads to.}
set[&T] successors(Graph[&T] g, &T vertex) = g[vertex];

@synopsis{The vertices that have an edge to this one.}
set[&T] predecessors(Graph[&T] g, &T vertex) = g<1, 0>[vertex];

@synopsis{The vertices that no edge enters.}
set[&T] top(Graph[&T] g) = domain(g) - range(g);

@synopsis{The vertices that no edge leaves.}
set[&T] bottom(Graph[&T] g) = range(g) - domain(g);

@synopsis{The sources, and all that a path from them leads to.}
set[&T] reach(Graph[&T] g, set[&T] sources) {
  set[&T] reached = sources;
  solve (reached) {
    reached += {to | <from, to> <- g, from in reached};
  }
  return reached;
}

@synopsis{All that a path from the sources leads to, by allowed vertices alone.}
set[&T] reachR(Graph[&T] g, set[&T] sources, set[&T] allowed) = beyond(carrierR(g, allowed), sources);

@synopsis{All that a path from the sources leads to, by no barred vertex.}
set[&T] reachX(Graph[&T] g, set[&T] sources, set[&T] barred) = beyond(carrierX(g, barred), sources);

private set[&T] beyond(Graph[&T] g, set[&T] sources) = reach(g, {to | <from, to> <- g, from in sources});

@synopsis{The groups of vertices that edges join, whatever their direction.}
set[set[&T]] connectedComponents(Graph[&T] g) = {reach(g + invert(g), {vertex}) | vertex <- carrier(g)};

@synopsis{The groups of vertices that all reach one another.}
set[set[&T]] stronglyConnectedComponents(Graph[&T] g)
  = {reach(g, {vertex}) & reach(invert(g), {vertex}) | vertex <- carrier(g)};

@synopsis{Both `stronglyConnectedComponents` and `order`.}
tuple[set[set[&T]], list[&T]] stronglyConnectedComponentsAndTopSort(Graph[&T] g)
  = <stronglyConnectedComponents(g), order(g)>;

@synopsis{The vertices, each before those that it leads to, as far as cycles allow.}
list[&T] order(Graph[&T] g) {
  list[&T] ordered = [];
  set[&T] left = carrier(g);
  while (vertex <- left, reach(invert(g), {vertex}) & left <= reach(g, {vertex})) {
    ordered += [vertex];
    left -= {vertex};
  }
  return ordered;
}

@synopsis{The vertices along a shortest path, or none if there is no path.}
list[&T] shortestPathPair(Graph[&T] g, &T source, &T target) {
  if (g == {}) throw Java("IllegalArgumentException", "");
  list[list[&T]] paths = [[source]];
  set[&T] seen = {source};
  while ([path:[*_, end], *others] := paths) {
    if (end == target) return path;
    set[&T] fresh = successors(g, end) - seen;
    seen += fresh;
    paths = others + [[*path, next] | next <- fresh];
  }
  return [];
}

@synopsis{The pairs of vertices with a path of two or more edges between them.}
Graph[&T] transitiveEdges(Graph[&T] g) = g o (g+);

@synopsis{An acyclic graph without the edges that longer paths imply.}
Graph[&T] transitiveReduction(Graph[&T] g) = g - transitiveEdges(g);
