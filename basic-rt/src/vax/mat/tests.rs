use super::transfer::Printable;
use crate::host::Host;
use crate::storage::array::Array;
use crate::text::string::Str;
use crate::vax::testing::{err, printed, started};
use crate::vax::*;

fn filled<T: Item + Clone + Default>(upper_bounds: &[i8], data: &str) -> Array<T> {
    let mut array = Array::new(&upper_bounds.iter().map(|&upper| (0, upper.into())).collect::<Vec<_>>());
    mat_read(&mut array, data.as_bytes(), &mut 0).unwrap();
    array
}

fn spaced<T: Printable>(array: &Array<T>, spacing: Spacing) -> String {
    let (mut rt, screen) = started(Host::new());
    rt.mat_print(0, array, spacing).unwrap();
    printed(&mut rt, &screen)
}

fn rows<T: Printable>(array: &Array<T>) -> String {
    let text = spaced(array, Spacing::Packed);
    text.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("/")
}

#[test]
fn sums_and_products() {
    let (wide, pair) = (filled::<i32>(&[2, 3], "1,2,3,4,5,6"), filled::<i32>(&[2], "1,-1"));
    let tall = mat_trn(&wide).unwrap();
    assert_eq!(rows(&mat_product(&wide, &tall).unwrap()), "14 32/32 77");
    assert_eq!([mat_product(&pair, &wide), mat_product(&tall, &pair)].map(|it| rows(&it.unwrap())), ["-3 -3 -3"; 2]);
    assert_eq!(rows(&mat_difference(&mat_scaled(3, &pair).unwrap(), &pair).unwrap()), "2 -2");
    assert_eq!([err(mat_sum(&wide, &tall)), err(mat_product(&wide, &wide)), err(mat_trn(&pair))], [238, 124, 124]);
    assert_eq!(err(mat_scaled(i32::MAX, &wide)), 51);
}

#[test]
fn a_target_is_reshaped_within_its_first_size() {
    let mut target = filled::<i8>(&[2, 2], "1,2,3,4");
    target.set((0, 1), 9).unwrap();
    mat_assign(&mut target, filled::<f64>(&[1, 3], "1.9,-2.9,3")).unwrap();
    assert_eq!((rows(&target), target.get((0, 1)), err(target.get((2, 1)))), ("1 -2 3".into(), Ok(9), 55));
    assert_eq!([err(mat_shape(&mut target, &[2, 3])), err(mat_shape(&mut target, &[2]))], [105, 124]);
    assert_eq!([err(mat_idn(&mut target)), err(mat_assign(&mut target, filled::<i32>(&[1, 1], "300")))], [239, 51]);
    assert_eq!(rows(&target), "1 -2 3");
    mat_shape(&mut target, &[2, 2]).unwrap();
    let fills = [mat_con, mat_zer, mat_idn].map(|fill| fill(&mut target).map(|()| rows(&target)).unwrap());
    assert_eq!((fills, target.get((0, 1))), (["1 1/1 1", "0 0/0 0", "1 0/0 1"].map(String::from), Ok(9)));
}

#[test]
fn inverting() {
    let (mut rt, _) = started(Host::new());
    assert_eq!(
        (rows(&rt.mat_inv(&filled::<i32>(&[2, 2], "0,2,4,4")).unwrap()), rt.det()),
        ("-.5 .25/.5 0".into(), -8.0)
    );
    assert_eq!((err(rt.mat_inv(&filled::<f32>(&[3, 3], "1,2,3,4,5,6,7,8,9"))), rt.det()), (56, 0.0));
    assert_eq!(rows(&rt.mat_inv(&filled::<f64>(&[2, 2], "1e-20,0,0,1e20")).unwrap()), ".1E+21 0/0 .1E-19");
    assert_eq!(err(rt.mat_inv(&filled::<f32>(&[1, 2], "1,2"))), 239);
}

#[test]
fn input_may_stop_short_or_be_continued() {
    let (mut rt, _) = started(Host::new().input("1, &\nx\n2 &\n3\n\na, b\nc\n".as_bytes()));
    let mut numbers = filled::<i32>(&[2, 2], "9,9,9,9");
    rt.mat_input(0, &mut numbers).unwrap();
    assert_eq!((rows(&numbers), rt.mat_num(), rt.mat_num2()), ("1 2/3 9".into(), 2, 1));
    rt.mat_input(0, &mut numbers).unwrap();
    assert_eq!((rows(&numbers), rt.mat_num()), ("1 2/3 9".into(), 0));

    let mut lines = filled::<Str>(&[2], "x,y");
    rt.mat_linput(0, &mut lines).unwrap();
    assert_eq!([Spacing::Lines, Spacing::Zones].map(|how| spaced(&lines, how)), ["a, b\nc\n", "a, b          c\n"]);
    mat_nul(&mut lines).unwrap();
    assert_eq!(spaced(&lines, Spacing::Packed), "\n");
}
