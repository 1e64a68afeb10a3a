use rascal_light_format::Style;

use crate::{assert_formats, assert_formats_with, assert_kept};

#[test]
fn operators_and_commas_get_spaces_and_brackets_none() {
    for (written, formatted) in [
        ("f( a,b , k=1 )+ - x*y", "f(a, b, k = 1) + -x * y"),
        ("a>=b&&! c?x:y", "a >= b && !c ? x : y"),
        ("( 1:[ a ] ,2:{ } )", "(1: [a], 2: {})"),
        ("[ 0 , 2 .. n ][ 1 .. ][ .. -1 ]", "[0, 2..n][1..][..-1]"),
        ("[ < x,y >|x<-xs,/ y:f( * _ ):=x ]", "[<x, y> | x <- xs, /y:f(*_) := x]"),
        ("( 0|it+x|int x<-xs )", "(0 | it + x | int x <- xs)"),
        ("x . a [ b=1 ] [ @ c=2 ] @ c ?", "x.a[b = 1][@c = 2]@c?"),
        ("r < 0,1 > o M :: s +", "r<0, 1> o M::s+"),
        ("any ( x<-xs,x is f )", "any(x <- xs, x is f)"),
        ("int (int a){return a;}", "int(int a) { return a; }"),
        ("[ A ]\"a\"+# list [ & T<:num ]", "[A] \"a\" + #list[&T <: num]"),
    ] {
        assert_formats(&format!("value v={written} ;"), &format!("value v = {formatted};\n"));
    }
}

#[test]
fn each_declaration_starts_a_line() {
    assert_formats(
        r#"
  module  A import  B ;extend C;
alias P [ &T ]=rel [ &T a,int ] ;anno int D @ size;
data D ( int k=1 )=d ( )|e(int n,str s="");
@memo  private
int f (int a,str b ... )throws E=1 when a>0;
@ensures { result>0 }
@shape{S=d( )|e( int { 0 .. } ,_ )}
@shape{L=[ A * ,( B|C ) ? ]+c( )with a,b}
java int g( );"#,
        r#"
module A
import B;
extend C;
alias P[&T] = rel[&T a, int];
anno int D@size;
data D(int k = 1) = d() | e(int n, str s = "");
@memo private int f(int a, str b...) throws E = 1
  when a > 0;
@ensures{result > 0}
@shape{S = d() | e(int{0..}, _)}
@shape{L = [A*, (B | C)?] + c() with a, b}
java int g();
"#,
    );
}

#[test]
fn blocks_open_on_their_line_and_hold_a_statement_a_line() {
    assert_formats(
        r#"
void f()
{
if(a){x=1;y+=2;}
else
if(b){return;}else{throw "e";};
outer:for(x<-xs)
while(x>0)x-=1;
do{a();b();}while(c);
try{a();b();}catch E( e ) : {fail outer;}finally{}
switch(x){case 1:return(2);default:;}
solve(x;3){x=top-down visit(x){case a()=>b()}}
}"#,
        r#"
void f() {
  if (a) {
    x = 1;
    y += 2;
  } else if (b) {
    return;
  } else {
    throw "e";
  };
  outer: for (x <- xs)
    while (x > 0) x -= 1;
  do {
    a();
    b();
  } while (c);
  try {
    a();
    b();
  } catch E(e): {
    fail outer;
  } finally {}
  switch (x) {
    case 1: return (2);
    default: ;
  }
  solve (x; 3) {
    x = top-down visit (x) { case a() => b() }
  }
}
"#,
    );
}

#[test]
fn the_authors_line_breaks_stay_and_are_indented() {
    assert_formats(
        "
int f(int a,
int b)
= g([
1, 2,
3], h(void() {
a;
}))
+ (a
&& b)
when a > 0
, b > 0;
",
        "
int f(int a,
      int b)
  = g([
    1, 2,
    3
  ], h(void() {
    a;
  }))
    + (a
       && b)
  when a > 0,
       b > 0;
",
    );
}

#[test]
fn alternatives_stand_under_the_equals_sign() {
    assert_formats(
        r#"
data D = a() | b() |
   c();
data E =
e() |
f();
syntax Exp=id:Id \ Reserved
>left(add :Exp l"+"Exp r
|sub:Exp"-"Exp
)
|@category = "List" "["{Exp ","} * "]"
;
lexical Id=[a-z]!<<[a-z] +!>> ! [\ ];
"#,
        r#"
data D = a() | b()
       | c();
data E
  = e()
  | f();
syntax Exp = id: Id \ Reserved
           > left ( add: Exp l "+" Exp r
                  | sub: Exp "-" Exp
                  )
           | @category="List" "[" {Exp ","}* "]"
           ;
lexical Id = [a-z] !<< [a-z]+ !>> ![\ ];
"#,
    );
}

#[test]
fn long_lines_break_at_their_outermost_group() {
    assert_formats(
        "
data Shape = circle(int radius) | square(int side) | point() | line();
int area(Shape shape) = firstFactor(shape) * secondFactor(shape);
list[int] primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];
void draw(Shape shape, Canvas canvas, Colour outline, Colour fill) {
  if (isVisible(shape, canvas) && !isHidden(shape, canvas, fill)) paint(shape);
  paint(translate(shape, canvas.origin), outline, darker(fill));
}
",
        "
data Shape
  = circle(int radius)
  | square(int side)
  | point()
  | line();
int area(Shape shape) =
  firstFactor(shape) * secondFactor(shape);
list[int] primes = [
  2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47,
  53, 59
];
void draw(
  Shape shape,
  Canvas canvas,
  Colour outline,
  Colour fill
) {
  if (isVisible(shape, canvas)
      && !isHidden(shape, canvas, fill)) paint(shape);
  paint(
    translate(shape, canvas.origin),
    outline,
    darker(fill)
  );
}
",
    );
}

#[test]
fn a_line_that_cannot_break_stays_long() {
    assert_kept(&format!("void f() {{\n  m[g(x)] = \"{}\";\n}}\n", "long ".repeat(20)));
}

#[test]
fn a_level_can_be_wider_or_a_tab() {
    let text = "void f() {\nif (a) {\ng(1,\n2);\n}\n}\n";
    let style = Style { indent: 4, ..Style::default() };
    assert_formats_with(style, text, "void f() {\n    if (a) {\n        g(1,\n          2);\n    }\n}\n");
    let style = Style { uses_tabs: true, ..style };
    assert_formats_with(style, text, "void f() {\n\tif (a) {\n\t\tg(1,\n\t\t  2);\n\t}\n}\n");
}
