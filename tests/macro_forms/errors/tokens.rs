basic_macro::basic! {
    mod broken {
        SUB Greet (name$)
            PRINT "Hello, " + 5
            GOTO Finsh
        Finish:
        END SUB
    }
}

fn main() {
    let _ = basic_macro::basic! { total = 1 + * 2 };
}
