package examples

func billing(out *output, customers int) {
	out.make("product ^name kettle ^price 3450")
	out.make("product ^name teapot ^price 1999")
	out.make("product ^name cup ^price 425")
	out.make("product ^name tray ^price 1200")
	for i := 1; i <= customers; i++ {
		out.make("customer ^name customer-%d ^kind %s", i, out.pick("retail", "retail", "retail", "staff"))
		for range 1 + out.IntN(5) {
			out.make("line ^customer customer-%d ^product %s ^quantity %d", i,
				out.pick("kettle", "kettle", "teapot", "teapot", "cup", "cup", "tray", "tray", "samovar"), 1+out.IntN(6))
		}
	}
}
