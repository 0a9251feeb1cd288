basic_macro::basic! {
    #[dialect = "qb45"]
    mod old r#"
        ' Only PDS has this.
        ON ERROR RESUME NEXT
    "#
}

basic_macro::basic! {
    mod including r#"
        '$INCLUDE: 'faulty.bi'
    "#
}

fn main() {}
