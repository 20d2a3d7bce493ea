package flinkhudi.plan;

/** The things that an operator's state depends on, in the order in which a difference is told. The names are stored. */
enum Aspect {
  KIND("it is now another kind of join, ranking or window"),
  KEYS("its keys changed"),
  ORDER("its order or its limit changed"),
  VALUES("what it computes changed"),
  CONDITION("its condition changed"),
  FILTER("a filter on its updating input changed, so old rows would be taken back wrongly"),
  INPUT("it now reads other rows"),
  FORM("Flink now stores its state in another form");

  final String difference;

  Aspect(String difference) {
    this.difference = difference;
  }
}
