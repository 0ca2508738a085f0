package examples

func billing(out *output, customers int) {
	out.make("product ^name kettle ^price 34.50")
	out.make("product ^name teapot ^price 19.99")
	out.make("product ^name cup ^price 4.25")
	out.make("product ^name tray ^price 12.00")
	for i := 1; i <= customers; i++ {
		out.make("customer ^name customer-%d ^kind %s ^terms %d", i, out.pick("retail", "retail", "retail", "staff"), 14+i%2*16)
		for line := range 1 + out.IntN(5) {
			out.make("line ^customer customer-%d ^product %s ^quantity %d ^delivered 2026-03-%02d", i,
				out.pick("kettle", "kettle", "teapot", "teapot", "cup", "cup", "tray", "tray", "samovar"), 1+out.IntN(6), 1+(i+5*line)%28)
		}
	}
}
