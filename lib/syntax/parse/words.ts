export const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/**
 * The words that give a statement its structure, which this parser never reads as a name unless they are quoted. Flink
 * reserves hundreds more (`reserved.ts`). Those are read as names and noted, so that a rule can ask for backticks.
 */
export const STRUCTURAL =
  words(`ALTER AND AS BETWEEN BY CASE CREATE CROSS DISTINCT DROP ELSE END EXCEPT FETCH FOR FROM FULL GROUP
  HAVING IN INNER INSERT INTERSECT INTO IS JOIN LATERAL LEFT LIKE LIMIT MATCH_RECOGNIZE MINUS NATURAL NOT OFFSET ON OR
  ORDER OUTER RIGHT SELECT SET TABLE TABLESAMPLE THEN UNION USING VALUES WHEN WHERE WINDOW WITH`);
