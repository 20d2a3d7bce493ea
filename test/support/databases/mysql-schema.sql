-- The tests' MySQL database. Its dumps are beside it.
CREATE TABLE every_type (
  id INT NOT NULL AUTO_INCREMENT PRIMARY KEY,
  flag BOOLEAN, tiny TINYINT, tiny_u TINYINT UNSIGNED, small SMALLINT, small_u SMALLINT UNSIGNED,
  medium MEDIUMINT, medium_u MEDIUMINT UNSIGNED, whole INT, whole_u INT UNSIGNED, padded INT(6) ZEROFILL,
  big BIGINT, big_u BIGINT UNSIGNED, price DECIMAL(10, 2), wide DECIMAL(65, 30), single FLOAT, twice DOUBLE,
  one_bit BIT(1), bits BIT(12), day DATE, seconds DATETIME, millis DATETIME(3), micros DATETIME(6),
  instant TIMESTAMP NULL, fine_instant TIMESTAMP(6) NULL, span TIME, fine_span TIME(6), born YEAR,
  code CHAR(3), name VARCHAR(40) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, latin VARCHAR(9) CHARACTER SET latin1,
  note TEXT, essay LONGTEXT, digest BINARY(2), salt VARBINARY(9), picture MEDIUMBLOB,
  mood ENUM('sad', 'so;so', 'it''s fine'), tags SET('a', 'b'), document JSON, spot POINT, shape GEOMETRY,
  doubled BIGINT AS (whole * 2) VIRTUAL
);

CREATE TABLE `Order` (
  shop_id INT NOT NULL,
  `No` BIGINT UNSIGNED NOT NULL COMMENT 'the buyer''s number; CREATE TABLE x (y INT);',
  `select` VARCHAR(20) NOT NULL DEFAULT 'new',
  total DECIMAL(12, 2) CHECK (total >= 0),
  card_number VARCHAR(19),
  created_day VARCHAR(10) NOT NULL,
  updated TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
  PRIMARY KEY (shop_id, `No`),
  KEY by_day (created_day(7), total DESC)
) COMMENT '订单' PARTITION BY HASH (shop_id) PARTITIONS 2;

CREATE TABLE reviews (
  id BIGINT NOT NULL,
  type_id INT,
  stars TINYINT DEFAULT 3,
  body TEXT,
  hidden INT INVISIBLE,
  UNIQUE KEY (id),
  FULLTEXT KEY (body),
  CONSTRAINT of_type FOREIGN KEY (type_id) REFERENCES every_type (id) ON DELETE SET NULL
);

CREATE TABLE tmp_log (line TEXT);

CREATE VIEW big_orders AS SELECT `No` FROM `Order` WHERE total > 100;

DELIMITER ;;
CREATE TRIGGER note_review AFTER INSERT ON reviews FOR EACH ROW BEGIN
  INSERT INTO tmp_log VALUES ('a review;');
END;;
CREATE PROCEDURE make_copy() BEGIN
  DROP TABLE IF EXISTS a_copy;
CREATE TABLE a_copy (id INT PRIMARY KEY);
END;;
DELIMITER ;
