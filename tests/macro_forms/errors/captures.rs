use basic_macro::basic;

fn main() {
    let (total, mut count, missing, wide) = (0.0_f32, 0_i16, 0, 0_i64);
    let _ = basic!([total] total = 1);
    let _ = basic!([missing] PRINT 1);
    let _ = basic!([mut count] count% = LEN(count$));
    let _ = basic!([wide] PRINT wide%);
    let _ = basic!([total, total] PRINT total);
    let _ = basic!([&total] PRINT total);
    let _ = basic!(DECLARE SUB Mouse (): CALL Mouse);
}
