//! The meaning of expressions and statements, one row a fact.

use super::check;

const DATA: &str = "#1=POINT('p',(1.,2.)); #2=POINT('p',(1.,2.)); #3=(ITEM('q')POINT((3.))TAGGED());
    #4=HOLDER((#1,#1,#3)); #5=LABELLED('as item','as label'); #6=ANONYMOUS(*); #7=RING(#7); #8=RING(#9); #9=RING(#8);
    #10=PROBE(#1,#2,#3,#4,#5,#6,#7,#8,RADIUS(2.),.MEDIUM.,$,\"15\");";

const ATTRIBUTES: &str =
    "p, twin, complex : point; h : holder; both : label; blank : item; loop1, loop2 : ring;
    r : figure; s : size; absent : OPTIONAL point; bits : BINARY;";

/// Rows are `expression => value`. Each is the argument of a rule that fails and so shows it.
#[track_caller]
fn assert_values(rows: &str) {
    let rows: Vec<_> = rows
        .lines()
        .filter_map(|row| row.trim().split_once(" => "))
        .collect();
    let rules = rows
        .iter()
        .enumerate()
        .map(|(n, (expression, _))| format!("r{n} : EXISTS(is({expression})) AND FALSE;"));
    let schema = format!(
        "{} FUNCTION is (x : GENERIC) : GENERIC; RETURN (x); END_FUNCTION; ENTITY probe; {ATTRIBUTES} WHERE {} END_ENTITY;",
        include_str!("language.exp"),
        rules.collect::<String>(),
    );
    let report = check(&schema, DATA);
    assert_eq!(report.violations.len(), rows.len(), "{report}");
    for (n, (expression, expected)) in rows.iter().enumerate() {
        let violation = report
            .violations
            .iter()
            .find(|it| it.rule == format!("probe.r{n}"))
            .unwrap();
        let result = violation
            .values
            .iter()
            .find(|it| it.expression.starts_with("is("));
        assert_eq!(
            result.map_or("error", |it| &it.value),
            *expected,
            "{expression}"
        );
    }
}

#[test]
fn logic_has_three_values() {
    assert_values(
        "TRUE AND UNKNOWN => UNKNOWN
         UNKNOWN AND FALSE => FALSE
         UNKNOWN OR TRUE => TRUE
         FALSE OR ? => UNKNOWN
         NOT ? => UNKNOWN
         [TRUE XOR TRUE, TRUE XOR FALSE, TRUE XOR UNKNOWN] => [FALSE, TRUE, UNKNOWN]
         FALSE < UNKNOWN => TRUE
         [? = ?, 1 < ?, ? IN [1], 1 IN [2, ?], {1 < 0 < ?}] => [UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN]
         [absent.at[1] + 1, SIZEOF(absent.at), NVL(absent, 4), EXISTS(absent)] => [?, ?, 4, FALSE]
         (1 / 0 > 0) OR TRUE => TRUE
         (1 / 0 > 0) OR FALSE => error
         [branch(TRUE), branch(UNKNOWN)] => ['then', 'else']",
    );
}

#[test]
fn numbers() {
    assert_values(
        "[1 + 2 * 3, 7 / 2, 2 ** 10, 2 ** -1, -2.5] => [7, 3.5, 1024, 0.5, -2.5]
         [7 DIV 2, 7 MOD 2, -7 DIV 2, -7 MOD 2, 7 MOD -2] => [3, 1, -4, 1, -1]
         9223372036854775807 + 1 => 9.223372036854776e18
         [1 = 1.0, {1 <= 1 < 2}, {1 < 1 < 2}] => [TRUE, TRUE, FALSE]
         [ABS(-3), ABS(-0.5), SQRT(9), ODD(-3), LOG2(8), LOG10(100)] => [3, 0.5, 3.0, TRUE, 3.0, 2.0]
         [COS(0), SIN(0), TAN(0), ACOS(1), EXP(0), LOG(CONST_E)] => [1.0, 0.0, 0.0, 0.0, 1.0, 1.0]
         [ATAN(-1, 0) = -PI / 2, ASIN(1) = PI / 2] => [TRUE, TRUE]
         [VALUE('12'), VALUE('-1.5E1'), VALUE('inf')] => [12, -15.0, ?]
         SQRT(-1) => error
         1 MOD 0 => error
         1 + 'a' => error",
    );
}

#[test]
fn strings_and_binaries() {
    assert_values(
        r"[p.name + 'q', 'hello'[2:4], 'hello'[9], LENGTH('né'), 'a' < 'b'] => ['pq', 'ell', ?, 2, TRUE]
         [bits, bits + %1, bits[1:2], BLENGTH(bits)] => [%101, %1011, %10, 3]
         ['Ab1' LIKE '^@#', 'ab1' LIKE '^@#', 'a.b' LIKE '*.?', 'a b' LIKE '$ &'] => [TRUE, FALSE, TRUE, TRUE]
         ['a*' LIKE 'a\*', 'ab' LIKE 'a\*', 'ab' LIKE 'a!#', 'a1' LIKE 'a!#', 'ab' LIKE 'a'] => [TRUE, FALSE, TRUE, FALSE, FALSE]
         [FORMAT(10, '+7I'), FORMAT(10, '+07I'), FORMAT(123.456, '8.2F')] => ['    +10', '+000010', '  123.46']
         [FORMAT(10, '10.3E'), FORMAT(7123.456, '###,###.##'), FORMAT(-10, '(###)')] => [' 1.000E+01', '  7,123.46', '( 10)']",
    );
}

#[test]
fn aggregates() {
    assert_values(
        "[primes, primes + 5, primes + [7, 2], primes - 3] => [[2, 3, 5], [2, 3, 5], [2, 3, 5, 7], [2, 5]]
         [as_bag([1, 1, 2]) - 1, as_bag([1, 1, 2]) * as_bag([1, 1, 1]), [3, 3, 4] * primes] => [[1, 2], [1, 1], [3]]
         [0 + p.at, p.at + p.at, [7 : 2, 8]] => [[0, 1.0, 2.0], [1.0, 2.0, 1.0, 2.0], [7, 7, 8]]
         [primes = [5, 3, 2], p.at = [2, 1], [2] <= primes, primes >= [2, 4]] => [TRUE, FALSE, TRUE, FALSE]
         SIZEOF(as_set(counted(30, 90, 1) + counted(50, 100, 1))) => 71
         QUERY(n <* primes | (n > 2) OR ?) => [3, 5]
         QUERY(n <* squares(1, 3) | n > 1) => [?, 4, 9]
         [squares(-1, 2)[-1], squares(-1, 2)[3], LOINDEX(squares(-1, 2)), HIINDEX(squares(-1, 2))] => [1, ?, -1, 2]
         [LOBOUND(p.at), HIBOUND(p.at), HIINDEX(p.at), HIBOUND(h.items)] => [1, 3, 2, ?]
         QUERY(n <* p | TRUE) => error",
    );
}

#[test]
fn entities() {
    assert_values(
        r"[p = twin, p :=: twin, p = complex, loop1 = loop2] => [TRUE, FALSE, FALSE, TRUE]
         [twin IN h.items, VALUE_IN(h.items, twin), VALUE_UNIQUE([p, twin]), VALUE_UNIQUE([p, complex])] => [FALSE, TRUE, FALSE, TRUE]
         [complex.dim, complex\tagged, p\tagged, blank.name] => [1, #3 point+tagged, ?, 'none']
         [both.name, both\item.name] => ['as label', 'as item']
         [origin.dim, origin.name, item('p') || point([1, 2]) = p] => [2, 'o', TRUE]
         item('x') || complex\point => point('x', [3.0])
         [moved(p).at, p.at] => [[3.0, 2.0], [1.0, 2.0]]
         [p.holders, p.mentions, twin.holders] => [[#4 holder], [#4 holder, #4 holder], []]
         [USEDIN(p, 'S.HOLDER.ITEMS'), USEDIN(p, ''), USEDIN(p, 'S.PRUNED.X')] => [[#4 holder], [#4 holder, #10 probe], []]
         USEDIN(p, 'S.HOLDER.MISSPELT') => error
         ROLESOF(p) => ['S.HOLDER.ITEMS', 'S.PROBE.P']
         TYPEOF(complex) => ['S.ITEM', 'S.POINT', 'S.TAGGED', 'S.FIGURE', 'S.ANYTHING']
         TYPEOF(r) => ['S.RADIUS', 'S.DISTANCE', 'S.FIGURE', 'S.ANYTHING', 'REAL', 'NUMBER']
         [TYPEOF(absent), TYPEOF(1), TYPEOF(p.at)] => [[], ['INTEGER', 'REAL', 'NUMBER'], ['LIST']]
         [s = medium, s < size.large, s <= small] => [TRUE, TRUE, FALSE]",
    );
}

#[test]
fn statements() {
    assert_values(
        "factorial(10) => 3628800
         [counted(1, 4, 1), counted(6, 9, 1), counted(0, -9, -2)] => [[1, 2, 4, 99], [6, 7, 99], [0, -2, 99]]
         [counted(19, 30, 1), counted(1, ?, 1), counted(2, 1, 1)] => [[19, 99], [99], [99]]
         [spelled(s), spelled(large), spelled(?)] => ['modest', ?, 'other']
         edited([1, 2, 3]) => [14, 2, 17]
         factorial(1, 2) => error
         undeclared => error",
    );
}
