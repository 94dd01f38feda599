//! Files for other tools.

use crate::common::{Desk, number};

const MASK: &str = "@/examples/instruments/gemini-gpi-10.csv";

#[test]
fn what_can_be_read_back_is_the_same_to_the_bit() {
    let desk = Desk::new();
    let result = desk.fizeau("run @/examples/geostationary.toml --out out --json").json();
    for file in ["a.csv", "a.json", "a.cfg"] {
        desk.fizeau(&format!("export out/result.json --out {file}")).exits(0);
        assert_eq!(desk.fizeau(&format!("check {file} --json")).exits(0).json()["pupils"], result["pupils"]);
    }
    assert_eq!(desk.json("a.json")["stages"], result["stages"]);
    desk.fizeau("export a.csv --out a.xyz").exits(2).says("use csv, json");
}

#[test]
fn a_result_file_cannot_vouch_for_itself() {
    let desk = Desk::new();
    let mut result = desk.fizeau("run @/examples/geostationary.toml --json").json();
    result["pupils"].as_array_mut().unwrap().truncate(5);
    desk.write("edited.json", result.to_string());
    desk.fizeau("report edited.json --out report.html").exits(1);
    assert!(desk.read("report.html").contains("Not covered (proven)"));
}

#[test]
fn the_drawing_has_each_hole_in_millimetres_at_the_masks_scale() {
    let desk = Desk::new();
    desk.write("t.csv", "x,y,radius\n1,-2,0.5\n3,3,0\n");
    desk.fizeau("export t.csv --out mask.dxf --scale 0.002").exits(0);
    let text = desk.read("mask.dxf");
    let groups: Vec<_> = text.lines().map(str::trim).skip_while(|line| *line != "CIRCLE").collect();
    assert_eq!(groups.join(" "), "CIRCLE 8 PUPILS 10 2.0 20 -4.0 30 0.0 40 1.0 0 ENDSEC 0 EOF");
}

#[test]
fn the_fits_image_has_the_area_and_the_centroid_of_the_glass() {
    let desk = Desk::new();
    desk.fizeau(&format!("export {MASK} --out mask.fits --pixels 200")).exits(0);
    let bytes = std::fs::read(desk.path("mask.fits")).unwrap();
    let card = bytes[..2880].chunks(80).find(|card| card.starts_with(b"PUPLSCAL")).unwrap();
    let scale: f64 = std::str::from_utf8(&card[10..30]).unwrap().trim().parse().unwrap();
    let mut sums = [0.0; 3];
    for (index, pixel) in bytes[2880..].chunks(4).take(200 * 200).enumerate() {
        let area = f64::from(f32::from_be_bytes(pixel.try_into().unwrap())) * scale * scale;
        let [x, y] = [index % 200, index / 200].map(|index| (index as f64 - 99.5) * scale);
        sums = [sums[0] + area, sums[1] + area * x, sums[2] + area * y];
    }
    let result = desk.fizeau(&format!("check {MASK} --json")).json();
    let mean = |key: &str| {
        result["pupils"].as_array().unwrap().iter().map(|pupil| number(&pupil[key]) / 10.0).sum::<f64>()
    };
    assert!(bytes.len().is_multiple_of(2880) && (sums[0] / number(&result["area"]) - 1.0).abs() < 1e-6);
    assert!((sums[1] / sums[0] - mean("x")).abs() + (sums[2] / sums[0] - mean("y")).abs() < 1e-3);
}

#[test]
fn the_png_has_the_width_that_was_asked_for() {
    let desk = Desk::new();
    desk.fizeau(&format!("export {MASK} --objective 2 --out mask.png --pixels 300"))
        .exits(0)
        .says("Not covered");
    let bytes = std::fs::read(desk.path("mask.png")).unwrap();
    assert_eq!((&bytes[1..4], &bytes[16..20]), (&b"PNG"[..], &300u32.to_be_bytes()[..]));
}
